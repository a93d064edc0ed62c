package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.DefectText;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.kernel.internal.Rules;
import dev.seriate.solver.internal.explain.Sentence.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Puts a checked certificate into sentences: one for each of its steps. */
final class Narrator {
  private final Recording core;
  private final Phrases phrases;
  private final List<Sentence> sentences = new ArrayList<>();

  /** The facts known in the case at hand, and what later sentences call each. */
  private final List<Dependency> known = new ArrayList<>();

  private final IdentityHashMap<Dependency, String> labels = new IdentityHashMap<>();
  private final Set<Dependency> conditional = Collections.newSetFromMap(new IdentityHashMap<>());
  private int numbered;

  private Narrator(Recording core) {
    this.core = core;
    phrases = new Phrases(core);
  }

  static List<Sentence> narrate(Recording core, Certificate certificate) {
    Narrator narrator = new Narrator(core);
    if (certificate instanceof Certificate.Argument argument) {
      narrator.tell(argument, 0, "");
      if (!argument.cases().isEmpty()) {
        narrator.say(Role.CONCLUSION, 0, "Every case fails, so no serial order exists.", List.of());
      }
    } else if (certificate instanceof Certificate.Proof proof) {
      narrator.list(proof);
    } else {
      narrator.say(
          Role.CONCLUSION,
          0,
          "The core has too many cases to argue. Every order of it was tried, and in each some read gets another value than it returned.",
          List.of());
    }
    return narrator.sentences;
  }

  /** Says what is wrong with a read that no order explains. */
  static List<Sentence> narrate(Recording core, Defect defect) {
    Narrator narrator = new Narrator(core);
    narrator.say(
        Role.CONCLUSION,
        0,
        DefectText.of(core, defect) + ".",
        List.of(),
        IntStream.range(0, core.opCount())
            .filter(op -> core.key(op) == core.key(defect.op()))
            .toArray());
    return narrator.sentences;
  }

  private void tell(Certificate.Argument argument, int depth, String path) {
    int first = known.size();
    Dependency.addSteps(argument, known);
    for (Dependency step : known.subList(first, known.size())) {
      labels.put(step, String.valueOf(++numbered));
      if (step.because().stream().anyMatch(conditional::contains)) {
        conditional.add(step);
      }
      // The case at hand names the source, so citing it says nothing.
      String premises =
          cite(
              step.because().stream()
                  .filter(premise -> !premise.assumed() || premise.fact() instanceof Fact.Before)
                  .toList());
      sentences.add(
          new Sentence(
              Role.STEP,
              depth,
              numbered,
              phrases.step(step, premises),
              edges(List.of(step)),
              phrases.ops(step.rule())));
    }
    List<Dependency> because = Dependency.cited(argument.because(), known);
    Rule rule = argument.rule();
    if (rule.kind() == Rule.Kind.CYCLE) {
      List<String> names =
          IntStream.rangeClosed(0, rule.of().length)
              .mapToObj(i -> phrases.name(rule.of()[i % rule.of().length]))
              .toList();
      say(
          Role.CONCLUSION,
          depth,
          "So "
              + Phrases.join(" < ", names)
              + " ("
              + cite(because)
              + "), which no order can satisfy.",
          because);
    } else if (argument.cases().isEmpty()) {
      say(
          Role.CONCLUSION,
          depth,
          "So "
              + phrases.seen(rule.read())
              + " from no source ("
              + cite(because)
              + "), which no order can satisfy.",
          List.of(),
          rule.read());
    } else {
      split(argument, depth, path);
    }
  }

  private void split(Certificate.Argument argument, int depth, String path) {
    Rule rule = argument.rule();
    say(
        Role.SPLIT,
        depth,
        rule.kind() == Rule.Kind.V_RULE
            ? phrases.contest(rule)
                + ". It cannot come between the two (V-rule), which leaves two cases."
            : phrases.seen(rule.read())
                + ", which has "
                + argument.cases().size()
                + " possible sources.",
        List.of(),
        phrases.ops(rule));
    int outside = known.size();
    for (int i = 0; i < argument.cases().size(); i++) {
      String label = path + (char) ('A' + i);
      Dependency assumed = new Dependency(argument.cases().get(i).assumed(), rule, List.of(), true);
      known.add(assumed);
      labels.put(assumed, "case " + label);
      conditional.add(assumed);
      say(
          Role.CASE,
          depth,
          "Case " + label + ": " + suppose(assumed) + ".",
          List.of(assumed),
          phrases.ops(rule));
      tell(argument.cases().get(i).argument(), depth + 1, label + ".");
      known.subList(outside, known.size()).clear();
    }
  }

  private String suppose(Dependency assumed) {
    if (assumed.fact() instanceof Fact.From from) {
      return "it came from " + phrases.name(from.source());
    }
    Rule rule = assumed.rule();
    String wrote = phrases.name(rule.of()[1]) + " wrote " + phrases.key(rule.read());
    return (assumed.precedesSource()
            ? "either " + wrote + " before " + phrases.name(rule.of()[0]) + " did"
            : "or " + wrote + " after " + phrases.reader(rule) + " read it")
        + ", so "
        + phrases.name(assumed.first())
        + " < "
        + phrases.name(assumed.second());
  }

  /**
   * Lists the instances that a proof starts from, the level's own first. Transitivity goes unsaid.
   */
  private void list(Certificate.Proof proof) {
    say(
        Role.SPLIT,
        0,
        "The core is too large to argue case by case. These rule instances cannot all hold:",
        List.of());
    Rules rules = new Rules(core, Level.STRICT);
    Set<String> told = new HashSet<>();
    for (Rule rule :
        proof.given().stream()
            .filter(given -> given.kind() != Rule.Kind.CYCLE)
            .sorted(Comparator.comparingInt(given -> given.reads().length == 0 ? -1 : given.read()))
            .toList()) {
      List<Fact> alternatives = rules.alternatives(rule);
      String text = phrases.instance(rule, alternatives);
      List<Dependency> edge =
          alternatives.size() == 1
              ? List.of(new Dependency(alternatives.get(0), rule, List.of(), false))
              : List.of();
      if (told.add(text)) {
        sentences.add(new Sentence(Role.STEP, 0, ++numbered, text, edges(edge), phrases.ops(rule)));
      }
    }
  }

  private String cite(List<Dependency> facts) {
    return Phrases.join(", ", facts.stream().map(labels::get).toList());
  }

  private List<Sentence.Edge> edges(List<Dependency> facts) {
    return facts.stream()
        .filter(fact -> fact.fact() instanceof Fact.Before)
        .map(
            fact ->
                new Sentence.Edge(
                    fact.first(),
                    fact.second(),
                    fact.label(),
                    fact.key(core) < 0 ? "" : phrases.key(fact.rule().read()),
                    conditional.contains(fact)))
        .toList();
  }

  private void say(Role role, int depth, String text, List<Dependency> facts, int... ops) {
    sentences.add(new Sentence(role, depth, 0, text, edges(facts), ops));
  }
}
