package dev.seriate.solver.internal.explain;

import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.List;
import java.util.stream.IntStream;

/** Puts an argument against serializability in terms of who precedes whom. */
final class SerialWording implements Wording {
  private final Phrases phrases;

  SerialWording(Phrases phrases) {
    this.phrases = phrases;
  }

  @Override
  public String step(Dependency step, String premises) {
    Rule rule = step.rule();
    if (step.fact() instanceof Fact.From from) {
      return source(from, rule, premises);
    }
    String first = phrases.name(step.first());
    String second = phrases.name(step.second());
    String cited = premises.isEmpty() ? "" : " (" + premises + ")";
    String why;
    if (rule.kind() != Rule.Kind.V_RULE) {
      why =
          phrases.outright(rule)
              + (step.because().stream().allMatch(Dependency::assumed) ? "" : cited);
    } else if (step.precedesSource()) {
      why =
          phrases.contest(rule)
              + ". "
              + first
              + " precedes "
              + phrases.reader(rule)
              + cited
              + ", so it precedes "
              + second
              + " too (V-rule)";
    } else if (phrases.scans().overlooks(rule)) {
      why =
          phrases.contest(rule)
              + ". A scan after "
              + second
              + " would have found it, so "
              + second
              + " follows "
              + first
              + " (V-rule)";
    } else if (rule.of()[0] == Fact.INITIAL) {
      why =
          phrases.contest(rule)
              + ". Nothing precedes the initial state, so "
              + second
              + " follows "
              + first
              + " (V-rule)";
    } else {
      why =
          phrases.contest(rule)
              + ". "
              + second
              + " follows "
              + phrases.name(rule.of()[0])
              + cited
              + ", so it follows "
              + first
              + " too (V-rule)";
    }
    return first + " < " + second + ": " + why + ".";
  }

  private String source(Fact.From from, Rule rule, String premises) {
    String source = phrases.name(from.source());
    if (from.holds()) {
      return phrases.reading(from.read(), from.source())
          + ", the one source left ("
          + premises
          + ").";
    }
    String denial = phrases.notFrom(from.read()) + source;
    return rule.kind() == Rule.Kind.C_RULE
        ? denial + ", which follows it (" + premises + ") (C-rule)."
        : denial
            + ": "
            + phrases.wrote(rule.of()[1], from.read())
            + " between the two ("
            + premises
            + ") (V-rule).";
  }

  @Override
  public String instance(Rule rule, List<Fact> alternatives) {
    if (rule.kind() == Rule.Kind.SOURCES) {
      return phrases.seen(rule.read())
          + phrases.from(rule.read())
          + Phrases.join(" or ", alternatives, fact -> phrases.name(((Fact.From) fact).source()))
          + ".";
    }
    List<String> left =
        alternatives.stream().filter(fact -> fact instanceof Fact.Before).map(this::claim).toList();
    return String.join(" or ", left)
        + (left.size() < alternatives.size() ? ", if " : ": ")
        + (rule.kind() == Rule.Kind.V_RULE
            ? phrases.contest(rule) + " (V-rule)"
            : phrases.outright(rule))
        + ".";
  }

  @Override
  public String cycle(List<Dependency> facts) {
    return Phrases.join(
        " < ",
        IntStream.rangeClosed(0, facts.size())
            .mapToObj(i -> facts.get(i % facts.size()).first())
            .toList(),
        phrases::name);
  }

  @Override
  public String claim(Fact fact) {
    Fact.Before order = (Fact.Before) fact;
    return phrases.name(order.first()) + " < " + phrases.name(order.second());
  }

  @Override
  public String split(Rule rule) {
    return phrases.contest(rule)
        + ". It cannot come between the two (V-rule), which leaves two cases.";
  }

  @Override
  public String suppose(Dependency assumed) {
    if (assumed.fact() instanceof Fact.From from) {
      return phrases.isMissed(from.read())
          ? "that is because " + phrases.scans().cause(from.read(), from.source())
          : "it came from " + phrases.name(from.source());
    }
    Rule rule = assumed.rule();
    String wrote = phrases.name(rule.of()[1]) + " wrote " + phrases.key(rule.read());
    return (assumed.precedesSource()
            ? "either " + wrote + " before " + phrases.name(rule.of()[0]) + " did"
            : "or "
                + wrote
                + " after "
                + phrases.reader(rule)
                + (phrases.isMissed(rule.read()) ? " looked for it" : " read it"))
        + ", so "
        + phrases.name(assumed.first())
        + " < "
        + phrases.name(assumed.second());
  }
}
