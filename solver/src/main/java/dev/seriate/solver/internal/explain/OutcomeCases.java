package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.DefectText;
import dev.seriate.history.internal.model.Assumption;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.explain.Sentence.Role;
import dev.seriate.solver.internal.proof.Counting;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Tells a certificate that goes by cases on whether swaps of unknown outcome took effect. */
final class OutcomeCases {
  private static final Set<Rule.Kind> IMPOSSIBLE =
      EnumSet.of(Rule.Kind.MISREAD, Rule.Kind.REREAD, Rule.Kind.FORK, Rule.Kind.TWICE);

  private final Core core;
  private final Phrases phrases;
  private final List<Sentence> sentences = new ArrayList<>();

  private OutcomeCases(Core core, Phrases phrases) {
    this.core = core;
    this.phrases = phrases;
  }

  static List<Sentence> narrate(Core core, Phrases phrases) {
    OutcomeCases cases = new OutcomeCases(core, phrases);
    cases.tell(core.certificate(), Assumption.NONE, 0, "");
    return cases.sentences;
  }

  private void tell(Certificate certificate, Assumption assumed, int depth, String path) {
    Recording history = core.history();
    if (certificate instanceof Certificate.ByOutcome cases) {
      int t = history.owner(cases.swap());
      int[] ops = IntStream.range(history.firstOp(t), history.firstOp(t + 1)).toArray();
      say(
          Role.SPLIT,
          depth,
          "The outcome of "
              + phrases.name(t)
              + " is unknown. Its swap took effect only if its comparison held.",
          ops);
      say(Role.CASE, depth, "Case " + path + "1: " + phrases.name(t) + " had no effect.", ops);
      tell(cases.noEffect(), assumed.and(false, t), depth + 1, path + "1.");
      say(Role.CASE, depth, "Case " + path + "2: " + phrases.name(t) + " took effect.", ops);
      tell(cases.tookEffect(), assumed.and(true, t), depth + 1, path + "2.");
      return;
    }
    Recording variant = assumed.appliedTo(history);
    if (certificate instanceof Certificate.Argument argument
        && IMPOSSIBLE.contains(argument.rule().kind())) {
      Defect defect = Explanation.defect(variant, argument.rule());
      say(
          Role.CONCLUSION,
          depth,
          defect.kind() == Defect.Kind.ABORTED && !history.isList(history.key(defect.op()))
              ? phrases.seen(defect.op()) + ", which nothing then wrote."
              : DefectText.of(variant, defect, new DefectWords(variant, defect, phrases)) + ".",
          defect.op());
    } else if (certificate instanceof Certificate.Argument argument && Counting.isCount(argument)) {
      for (Sentence counted : new Tally(variant, argument.rule(), phrases).sentences()) {
        // A count's steps are cited only within it.
        addAll(List.of(counted), depth);
        phrases.endSentence();
      }
    } else {
      int numbered = sentences.stream().mapToInt(Sentence::number).max().orElse(0);
      addAll(Narrator.narrate(variant, core.isolation(), certificate, numbered, phrases), depth);
    }
  }

  private void addAll(List<Sentence> told, int depth) {
    for (Sentence one : told) {
      List<Sentence.Edge> edges =
          one.edges().stream()
              .map(edge -> new Sentence.Edge(edge.from(), edge.to(), edge.kind(), edge.key(), true))
              .toList();
      sentences.add(
          new Sentence(
              one.role(), depth + one.depth(), one.number(), one.text(), edges, one.ops()));
    }
  }

  private void say(Role role, int depth, String text, int... ops) {
    sentences.add(new Sentence(role, depth, 0, text, List.of(), ops));
    phrases.endSentence();
  }
}
