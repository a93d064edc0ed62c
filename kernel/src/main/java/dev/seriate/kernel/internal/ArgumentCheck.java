package dev.seriate.kernel.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks an argument, in time linear in its length. */
final class ArgumentCheck {
  private final Rules rules;

  /** The facts that hold in the case at hand. */
  private final List<Fact> known = new ArrayList<>();

  ArgumentCheck(Rules rules) {
    this.rules = rules;
  }

  void check(Certificate.Argument argument) {
    for (Certificate.Step step : argument.steps()) {
      ruleOut(step.rule(), Set.of(step.fact()), step.because());
      known.add(step.fact());
    }
    Set<Fact> cases = new HashSet<>();
    argument.cases().forEach(branch -> cases.add(branch.assumed()));
    ruleOut(argument.rule(), cases, argument.because());
    int outside = known.size();
    for (Certificate.Case branch : argument.cases()) {
      known.add(branch.assumed());
      check(branch.argument());
      known.subList(outside, known.size()).clear();
    }
  }

  /** Checks that the facts cited rule out all of a rule's alternatives but those left. */
  private void ruleOut(Rule rule, Set<Fact> left, int[] because) {
    List<Fact> alternatives = rules.alternatives(rule);
    Rejected.unless(
        new HashSet<>(alternatives).containsAll(left),
        "a rule does not offer what is drawn from it");
    int next = 0;
    for (Fact alternative : alternatives) {
      if (left.contains(alternative)) {
        continue;
      }
      if (alternative instanceof Fact.Before order) {
        for (int at = order.second(); at != order.first(); ) {
          if (!(cited(because, next++) instanceof Fact.Before link) || link.first() != at) {
            throw new Rejected("the facts cited form no chain");
          }
          at = link.second();
        }
      } else {
        Rejected.unless(
            cited(because, next++).equals(alternative.negated()), "a source is not ruled out");
      }
    }
    Rejected.unless(next == because.length, "a fact is cited for nothing");
  }

  private Fact cited(int[] because, int index) {
    Rejected.unless(index < because.length, "an alternative is left open");
    Rejected.unless(
        because[index] >= 1 && because[index] <= known.size(), "a fact cited is not known there");
    return known.get(because[index] - 1);
  }
}
