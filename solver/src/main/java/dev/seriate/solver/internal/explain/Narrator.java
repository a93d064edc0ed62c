package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.DefectText;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.kernel.internal.Rules;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.explain.Sentence.Role;
import java.util.ArrayList;
import java.util.Arrays;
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
  private final Isolation isolation;
  private final Phrases phrases;
  private final Wording wording;
  private final List<Sentence> sentences = new ArrayList<>();

  private final Rules rules;
  private final Runs runs;

  /** What later sentences call each fact. */
  private final IdentityHashMap<Dependency, String> labels = new IdentityHashMap<>();

  private final Set<Dependency> conditional = Collections.newSetFromMap(new IdentityHashMap<>());
  private int numbered;

  private Narrator(Recording core, Isolation isolation, Phrases phrases) {
    this.core = core;
    this.isolation = isolation;
    this.phrases = phrases;
    rules = new Rules(core, isolation, Level.STRICT);
    runs = new Runs(core, rules);
    wording =
        isolation == Isolation.SERIALIZABLE
            ? new SerialWording(phrases)
            : new SightWording(core, isolation, phrases);
  }

  static List<Sentence> narrate(Core core, Phrases phrases) {
    Certificate certificate = core.certificate();
    Narrator narrator = new Narrator(core.history(), core.isolation(), phrases);
    narrator.sentences.addAll(
        certificate instanceof Certificate.ByOutcome
            ? OutcomeCases.narrate(core, phrases)
            : narrate(core.history(), core.isolation(), certificate, 0, phrases));
    if (certificate instanceof Certificate.ByOutcome
        || (certificate instanceof Certificate.Argument argument && !argument.cases().isEmpty())) {
      String order = core.isolation() == Isolation.SERIALIZABLE ? "serial" : "commit";
      narrator.say(
          Role.CONCLUSION, 0, "Every case fails, so no " + order + " order exists.", List.of());
    }
    return narrator.sentences;
  }

  /** Tells a certificate that has no cases on outcomes, after so many numbered sentences. */
  static List<Sentence> narrate(
      Recording core, Isolation isolation, Certificate certificate, int numbered, Phrases phrases) {
    Narrator narrator = new Narrator(core, isolation, phrases);
    narrator.numbered = numbered;
    if (certificate instanceof Certificate.Argument argument) {
      narrator.tell(Outline.of(argument, narrator.runs), 0, "");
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
  static List<Sentence> narrate(Core told, Defect defect, Phrases phrases) {
    Narrator narrator = new Narrator(told.history(), told.isolation(), phrases);
    Recording core = told.history();
    narrator.say(
        Role.CONCLUSION,
        0,
        DefectText.of(core, defect, new DefectWords(core, defect, phrases)) + ".",
        List.of(),
        IntStream.range(0, core.opCount())
            .filter(op -> core.key(op) == core.key(defect.op()))
            .toArray());
    return narrator.sentences;
  }

  private void tell(Outline argument, int depth, String path) {
    argument.steps().forEach(step -> step(step, depth));
    List<Dependency> because = argument.because();
    Rule rule = argument.rule();
    if (rule.kind() == Rule.Kind.CYCLE) {
      conclude(depth, wording.cycle(because), cite(because), because);
    } else if (!argument.cases().isEmpty()) {
      split(argument, depth, path);
    } else if (rule.kind() == Rule.Kind.SEEN) {
      miss(Chain.of(core, rule), because, depth);
    } else if (rule.kind() == Rule.Kind.SOURCES) {
      conclude(
          depth,
          phrases.seen(rule.read())
              + (core.isMissed(rule.read())
                  ? " with nothing left to explain it"
                  : " from no source"),
          cite(because) + untold(argument.untold()),
          List.of(),
          rule.read());
    } else {
      String demand = wording.instance(rule, rules.alternatives(rule));
      say(
          Role.CONCLUSION,
          depth,
          demand + " That is ruled out" + Phrases.cited(cite(because)) + ".",
          because,
          phrases.ops(rule));
    }
  }

  private void step(Dependency step, int depth) {
    if (step.because().stream().anyMatch(conditional::contains)) {
      conditional.add(step);
    }
    if (step.goesWithoutSaying()) {
      return;
    }
    if (runs.links(step).size() > 1) {
      labels.put(step, reads(step, depth));
      return;
    }
    // That one writer sees another takes two instances of the rule, and one sentence.
    for (Dependency premise : step.because()) {
      if (step.rule().kind() == Rule.Kind.CONFLICT && premise.fact().equals(step.fact())) {
        labels.put(step, labels.get(premise));
        return;
      }
    }
    List<Dependency> stated = new ArrayList<>(List.of(step));
    if (step.rule().kind() == Rule.Kind.SEEN && step.fact() instanceof Fact.Before) {
      stated.addAll(Chain.of(core, step.rule()).links());
    }
    if (conditional.contains(step)) {
      conditional.addAll(stated);
    }
    String premises = premises(step.because());
    if (step.rule().kind() == Rule.Kind.SOURCES) {
      premises += untold(rules.alternatives(step.rule()).size() - 1 - step.because().size());
    }
    labels.put(step, number(depth, wording.step(step, premises), stated, phrases.ops(step.rule())));
  }

  private static String untold(int sources) {
    return sources == 0 ? "" : "; the certificate rules out the other " + sources;
  }

  /** Tells a run of reads by its first and its last. */
  private String reads(Dependency run, int depth) {
    List<Dependency> links = runs.links(run);
    Rule first = links.get(0).rule();
    Rule last = links.get(links.size() - 1).rule();
    String text =
        wording.claim(run.fact())
            + ": a chain of "
            + links.size()
            + " reads leads from the one to the other. First, "
            + phrases.read(first)
            + "; last, "
            + phrases.read(last)
            + " (C-rule).";
    return number(
        depth,
        text,
        links,
        links.stream().flatMapToInt(link -> Arrays.stream(phrases.ops(link.rule()))).toArray());
  }

  /** Tells of a reader that must see a writer, and does not. */
  private void miss(Chain chain, List<Dependency> because, int depth) {
    Dependency miss = chain.miss(core);
    List<Dependency> cycle = new ArrayList<>(chain.links());
    cycle.add(miss);
    if (because.stream().anyMatch(conditional::contains)) {
      conditional.addAll(cycle);
    }
    boolean ordered = chain.source() != Fact.INITIAL;
    String premises = premises(because);
    String sees =
        number(
            depth,
            new SightWording(core, isolation, phrases).mustSee(chain)
                + Phrases.cited(ordered ? "" : premises)
                + ".",
            chain.links(),
            chain.links().stream()
                .flatMapToInt(link -> Arrays.stream(phrases.ops(link.rule())))
                .toArray());
    String misses =
        number(
            depth,
            wording.step(miss, ordered ? premises : ""),
            List.of(miss),
            phrases.ops(miss.rule()));
    conclude(
        depth,
        phrases.name(chain.reader())
            + " both sees "
            + phrases.name(chain.writer())
            + " and does not",
        sees + ", " + misses,
        cycle);
  }

  /** Adds a numbered sentence, and returns what later ones call it. */
  private String number(int depth, String text, List<Dependency> facts, int[] ops) {
    sentences.add(new Sentence(Role.STEP, depth, ++numbered, text, edges(facts), ops));
    phrases.endSentence();
    return String.valueOf(numbered);
  }

  private void conclude(
      int depth, String claim, String premises, List<Dependency> cycle, int... ops) {
    say(
        Role.CONCLUSION,
        depth,
        "So " + claim + Phrases.cited(premises) + ", which no order can satisfy.",
        cycle,
        ops);
  }

  /** The case at hand names the source, so citing it says nothing. */
  private String premises(List<Dependency> because) {
    return cite(
        because.stream()
            .filter(premise -> !premise.assumed() || premise.fact() instanceof Fact.Before)
            .toList());
  }

  private void split(Outline argument, int depth, String path) {
    Rule rule = argument.rule();
    say(
        Role.SPLIT,
        depth,
        rule.kind() != Rule.Kind.SOURCES
            ? wording.split(rule)
            : phrases.seen(rule.read())
                + (core.isMissed(rule.read()) ? ", a miss that has " : ", which has ")
                + (argument.cases().size() + argument.untold())
                + " possible sources.",
        List.of(),
        phrases.ops(rule));

    for (int i = 0; i < argument.cases().size(); i++) {
      String label = path + (char) ('A' + i);
      Dependency assumed = argument.cases().get(i).assumed();
      labels.put(assumed, "case " + label);
      conditional.add(assumed);
      say(
          Role.CASE,
          depth,
          "Case " + label + ": " + wording.suppose(assumed) + ".",
          List.of(assumed),
          phrases.ops(rule));
      tell(argument.cases().get(i).outline(), depth + 1, label + ".");
    }
    if (argument.untold() > 0) {
      say(
          Role.CASE,
          depth,
          "The other " + argument.untold() + " fail too, as the certificate shows.",
          List.of(),
          rule.read());
    }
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

    Set<String> told = new HashSet<>();
    for (Rule rule :
        proof.given().stream()
            .filter(given -> given.kind() != Rule.Kind.CYCLE && given.kind() != Rule.Kind.SNAPSHOT)
            .sorted(Comparator.comparingInt(given -> given.reads().length == 0 ? -1 : given.read()))
            .toList()) {
      List<Fact> alternatives = rules.alternatives(rule);
      String text = wording.instance(rule, alternatives);
      List<Dependency> edge =
          alternatives.size() == 1
              ? List.of(new Dependency(alternatives.get(0), rule, List.of(), false))
              : List.of();
      if (told.add(text)) {
        number(0, text, edge, phrases.ops(rule));
      }
    }
  }

  private String cite(List<Dependency> facts) {
    return Phrases.join(", ", facts.stream().filter(labels::containsKey).map(labels::get).toList());
  }

  private List<Sentence.Edge> edges(List<Dependency> facts) {
    return facts.stream()
        .flatMap(fact -> runs.links(fact).stream())
        .filter(
            fact ->
                fact.fact() instanceof Fact.Before
                    && Fact.owner(fact.first()) != Fact.owner(fact.second()))
        .map(
            fact ->
                new Sentence.Edge(
                    Fact.owner(fact.first()),
                    Fact.owner(fact.second()),
                    fact.label(),
                    fact.key(core) < 0 ? "" : phrases.key(fact.rule().read()),
                    conditional.contains(fact)))
        .toList();
  }

  private void say(Role role, int depth, String text, List<Dependency> facts, int... ops) {
    sentences.add(new Sentence(role, depth, 0, text, edges(facts), ops));
    phrases.endSentence();
  }
}
