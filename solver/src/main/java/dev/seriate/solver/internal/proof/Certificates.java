package dev.seriate.solver.internal.proof;

import dev.seriate.history.Level;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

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
    }
    return rules;
  }

  /** Returns the weakest level at which a certificate that holds at some level still does. */
  public static Level weakestLevel(Certificate certificate, Level holdsAt) {
    Level weakest = certificate instanceof Certificate.Exhaustion ? holdsAt : Level.SERIALIZABLE;
    for (Rule rule : rules(certificate)) {
      Level used =
          rule.kind() == Rule.Kind.TIME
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
    Renumbering to = new Renumbering(t -> t == Fact.INITIAL ? t : transactions.applyAsInt(t), ops);
    if (certificate instanceof Certificate.Proof proof) {
      return new Certificate.Proof(
          proof.variables().stream().map(to::fact).toList(),
          proof.given().stream().map(to::rule).toList(),
          proof.learnt());
    }
    return certificate instanceof Certificate.Argument argument
        ? to.argument(argument)
        : certificate;
  }

  private record Renumbering(IntUnaryOperator transactions, IntUnaryOperator ops) {
    Fact fact(Fact fact) {
      if (fact instanceof Fact.From from) {
        return new Fact.From(
            ops.applyAsInt(from.read()), transactions.applyAsInt(from.source()), from.holds());
      }
      Fact.Before order = (Fact.Before) fact;
      return new Fact.Before(
          transactions.applyAsInt(order.first()), transactions.applyAsInt(order.second()));
    }

    Rule rule(Rule rule) {
      return new Rule(
          rule.kind(),
          Arrays.stream(rule.reads()).map(ops).toArray(),
          Arrays.stream(rule.of()).map(transactions).toArray());
    }

    Certificate.Argument argument(Certificate.Argument argument) {
      return new Certificate.Argument(
          argument.steps().stream()
              .map(
                  step ->
                      new Certificate.Step(fact(step.fact()), rule(step.rule()), step.because()))
              .toList(),
          rule(argument.rule()),
          argument.because(),
          argument.cases().stream()
              .map(
                  branch ->
                      new Certificate.Case(fact(branch.assumed()), argument(branch.argument())))
              .toList());
    }
  }
}
