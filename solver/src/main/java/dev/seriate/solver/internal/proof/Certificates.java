package dev.seriate.solver.internal.proof;

import dev.seriate.history.Level;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;

/** What can be done with any certificate. */
public final class Certificates {
  private Certificates() {}

  /** Returns the rule instances that a certificate uses. */
  public static List<Rule> rules(Certificate certificate) {
    List<Rule> rules = new ArrayList<>();
    if (certificate instanceof Certificate.Argument argument) {
      argument.steps().forEach(step -> rules.add(step.rule()));
      rules.add(argument.rule());
      argument.cases().forEach(branch -> rules.addAll(rules(branch.argument())));
    } else if (certificate instanceof Certificate.Proof proof) {
      rules.addAll(proof.given());
    } else if (certificate instanceof Certificate.ByOutcome cases) {
      rules.addAll(rules(cases.noEffect()));
      rules.addAll(rules(cases.tookEffect()));
    }
    return rules;
  }

  /** Returns the weakest level at which a certificate that holds at some level still does. */
  public static Level weakestLevel(Certificate certificate, Level holdsAt) {
    Level weakest = certificate instanceof Certificate.Exhaustion ? holdsAt : Level.SERIALIZABLE;
    for (Rule rule : rules(certificate)) {
      // A link of a chain that no read makes is the level's.
      boolean byLevel = rule.kind() == Rule.Kind.SEEN && rule.reads().length + 1 < rule.of().length;
      Level used =
          byLevel
              ? holdsAt
              : rule.kind() == Rule.Kind.TIME
                  ? Level.STRICT
                  : rule.kind() == Rule.Kind.SESSION ? Level.SESSION : weakest;
      weakest = weakest.includes(used) ? weakest : used;
    }
    // One that claims more than the level gives is for the kernel to reject.
    return holdsAt.includes(weakest) ? weakest : holdsAt;
  }

  /** Returns a certificate about the same transactions and operations under other numbers. */
  public static Certificate renumber(
      Certificate certificate, IntUnaryOperator transactions, IntUnaryOperator ops) {
    if (certificate instanceof Certificate.ByOutcome cases) {
      return new Certificate.ByOutcome(
          ops.applyAsInt(cases.swap()),
          renumber(cases.noEffect(), transactions, ops),
          renumber(cases.tookEffect(), transactions, ops));
    }
    IntUnaryOperator points =
        point ->
            point == Fact.INITIAL
                ? point
                : point >= 0
                    ? transactions.applyAsInt(point)
                    : Fact.snapshot(transactions.applyAsInt(Fact.owner(point)));
    return map(
        certificate,
        fact ->
            fact instanceof Fact.From from
                ? new Fact.From(
                    ops.applyAsInt(from.read()), points.applyAsInt(from.source()), from.holds())
                : new Fact.Before(
                    points.applyAsInt(((Fact.Before) fact).first()),
                    points.applyAsInt(((Fact.Before) fact).second())),
        rule ->
            new Rule(
                rule.kind(),
                Arrays.stream(rule.reads()).map(ops).toArray(),
                Arrays.stream(rule.of()).map(points).toArray()));
  }

  /** Returns a certificate of the same shape, with each fact and each rule replaced. */
  public static Certificate map(
      Certificate certificate, UnaryOperator<Fact> facts, UnaryOperator<Rule> rules) {
    if (certificate instanceof Certificate.Proof proof) {
      return new Certificate.Proof(
          proof.variables().stream().map(facts).toList(),
          proof.given().stream().map(rules).toList(),
          proof.learnt());
    }
    return certificate instanceof Certificate.Argument argument
        ? mapArgument(argument, facts, rules)
        : certificate;
  }

  private static Certificate.Argument mapArgument(
      Certificate.Argument argument, UnaryOperator<Fact> facts, UnaryOperator<Rule> rules) {
    return new Certificate.Argument(
        argument.steps().stream()
            .map(
                step ->
                    new Certificate.Step(
                        facts.apply(step.fact()), rules.apply(step.rule()), step.because()))
            .toList(),
        rules.apply(argument.rule()),
        argument.because(),
        argument.cases().stream()
            .map(
                branch ->
                    new Certificate.Case(
                        facts.apply(branch.assumed()),
                        mapArgument(branch.argument(), facts, rules)))
            .toList());
  }
}
