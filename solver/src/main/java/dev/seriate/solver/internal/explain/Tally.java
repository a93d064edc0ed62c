package dev.seriate.solver.internal.explain;

import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Count;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Reads;
import dev.seriate.kernel.internal.Rule;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Explains a refutation by {@link dev.seriate.solver.internal.proof.Counting counting}: in
 * sentences, and as a table of who replaced the value and who installed it.
 */
final class Tally {
  private final Recording core;
  private final Count count;
  private final Rule rule;
  private final Phrases phrases;

  Tally(Recording core, Rule rule, Phrases phrases) {
    this.core = core;
    this.rule = rule;
    count = Count.of(core, rule.reads());
    this.phrases = phrases;
  }

  /** Two of the replacers started from one installation. If they share a key, an update is lost. */
  Anomaly anomaly() {
    Reads reads = new Reads(core);
    boolean shareKey =
        count
            .state()
            .intStream()
            .anyMatch(
                read ->
                    count.replacers().intStream().allMatch(t -> reads.writes(t, core.key(read))));
    return shareKey ? new Anomaly("lost update", "G-single") : new Anomaly("write skew", "G2-item");
  }

  List<Section> table() {
    return List.of(
        new Section("Read and replaced by", count.replacers().toIntArray()),
        new Section(
            "Installed by",
            count.installers().intStream().filter(t -> t != Fact.INITIAL).toArray()));
  }

  List<Sentence> sentences() {
    boolean joint = count.state().size() > 1;
    int first = count.state().getInt(0);
    String value =
        !joint && core.isMissed(first)
            ? "The absence of " + phrases.key(first)
            : (joint ? "The state " : "The value ")
                + Phrases.join(", ", count.state().intStream().mapToObj(phrases::access).toList());
    boolean excused =
        Arrays.stream(rule.reads()).anyMatch(read -> !count.replacers().contains(core.owner(read)));
    return List.of(
        step(
            1,
            value + " was read and replaced " + times(count.replacers()) + ".",
            count.replacers()),
        step(
            2,
            (count.installers().isEmpty()
                    ? "It was never installed"
                    : "It was installed only " + times(count.installers()))
                + (joint
                    ? ". Any other writer of these keys left another state, or changed nothing."
                    : excused ? ". Any other writer of that value had just read it." : "."),
            count.installers()),
        new Sentence(
            Sentence.Role.CONCLUSION,
            0,
            0,
            "Whoever replaces it ends it, so each needs an installation of its own (1), and there are too few (2).",
            List.of(),
            new int[0]));
  }

  private String times(IntList transactions) {
    return (transactions.size() == 1 ? "once" : transactions.size() + " times")
        + ", by "
        + Phrases.join(", ", transactions.intStream().mapToObj(phrases::name).toList());
  }

  private Sentence step(int number, String text, IntList transactions) {
    int[] ops =
        transactions
            .intStream()
            .filter(t -> t != Fact.INITIAL)
            .flatMap(t -> IntStream.range(core.firstOp(t), core.firstOp(t + 1)))
            .toArray();
    return new Sentence(Sentence.Role.STEP, 0, number, text, List.of(), ops);
  }
}
