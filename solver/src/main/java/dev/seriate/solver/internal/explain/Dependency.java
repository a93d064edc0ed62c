package dev.seriate.solver.internal.explain;

import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.kernel.internal.Rule.Kind;
import java.util.Arrays;
import java.util.List;

/**
 * A fact of an argument, with what it was drawn from.
 *
 * @param assumed whether it is a case, and no step
 */
record Dependency(Fact fact, Rule rule, List<Dependency> because, boolean assumed) {
  /** Of two writers of a key, the one with the later snapshot sees the other, which says more. */
  Dependency {
    if (rule.kind() == Kind.CONFLICT && fact instanceof Fact.Before order) {
      fact = new Fact.Before(Fact.owner(order.first()), order.second());
    }
  }

  static List<Dependency> cited(int[] because, List<Dependency> known) {
    return Arrays.stream(because).mapToObj(number -> known.get(number - 1)).toList();
  }

  /** Adds an argument's steps to the facts known before it. */
  static void addSteps(Certificate.Argument argument, List<Dependency> known) {
    for (Certificate.Step step : argument.steps()) {
      known.add(new Dependency(step.fact(), step.rule(), cited(step.because(), known), false));
    }
  }

  int first() {
    return ((Fact.Before) fact).first();
  }

  int second() {
    return ((Fact.Before) fact).second();
  }

  /** Returns whether it says only that a transaction's snapshot precedes its commit. */
  boolean goesWithoutSaying() {
    return fact instanceof Fact.Before && second() >= 0 && first() == Fact.snapshot(second());
  }

  /** Returns the key that it is about, or -1. */
  int key(Recording core) {
    return rule.reads().length == 0 ? -1 : core.key(rule.read());
  }

  /** Returns whether V-rule puts a writer before the source, not after the reader. */
  boolean precedesSource() {
    return rule.kind() == Kind.V_RULE && fact instanceof Fact.Before && second() == rule.of()[0];
  }

  /** Returns the kind of an ordering, in Adya's terms. */
  String label() {
    return switch (rule.kind()) {
      case SESSION -> "session";
      case TIME -> "time";
      case C_RULE, SHOWN -> "wr";
      case V_RULE, MISSED -> precedesSource() ? "ww" : "rw";
      default -> "ww";
    };
  }
}
