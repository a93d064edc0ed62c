package dev.seriate.cli;

import dev.seriate.cli.view.JsonView;
import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.isolation.CommitOrder;
import dev.seriate.encodings.internal.isolation.Pinned;
import dev.seriate.encodings.internal.order.Breach;
import dev.seriate.encodings.internal.order.CvRules;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An order from a file, judged as a commit order at an isolation below serializable.
 *
 * @param message why it is accepted or rejected
 * @param fields the same for a script
 */
record GivenOrder(
    boolean accepted, String message, Map<String, ? extends @Nullable Object> fields) {
  /**
   * Judges the order that some chains give.
   *
   * @param serial what the rules of serializability say of it
   * @param checker at the level, for a search among sources
   * @throws LimitReached if that search does not end in time
   */
  static GivenOrder judge(
      Recording history,
      Isolation isolation,
      Level level,
      List<int[]> chains,
      CvRules.Verdict serial,
      Seriate checker,
      Budget budget) {
    Breach breach = serial.breach();
    int[] order = serial.order();
    if (breach != null
        && (breach.rule() == Breach.Rule.ORDER || breach.rule() == Breach.Rule.LEVEL)) {
      return rejected(
          breach.rule().toString(), breach.message(), JsonView.ids(history, breach.transactions()));
    } else if (breach != null && !isTotal(chains, order)) {
      throw new UsageException(
          "at "
              + isolation
              + ", a partial order is judged only if it satisfies the rules of serializability, and this one breaks "
              + breach.rule()
              + "; give a total commit order, one id a line");
    }
    CommitOrder judged = CommitOrder.judge(history, isolation, level, order, budget);
    if (judged.fault() == null) {
      return accepted(history, isolation, order, judged.witness().listSources(history));
    } else if (judged.open()) {
      BitSet members = new BitSet();
      Arrays.stream(order).forEach(members::set);
      Verdict verdict =
          checker
              .withMinimalCores(false)
              .check(new Pinned(history, isolation, order, members::get).copy(), isolation);
      if (verdict.reason().isPresent()) {
        throw new LimitReached(
            "the sources of repeated values were not settled: " + verdict.reason().get());
      } else if (verdict.holds()) {
        // The copy keeps the ids and the places of the reads, and its observer reads only a list.
        return accepted(
            history, isolation, order, JsonTrees.parseObject(verdict.toJson()).get("sources"));
      }
    }
    int read = judged.brokenRead(history);
    return rejected(
        judged.fault().contains(", but it must see ") ? "V-rule" : "C-rule",
        judged.fault() + (judged.open() ? "; other sources break the order too" : ""),
        JsonView.ids(history, read < 0 ? new int[0] : new int[] {history.owner(read)}));
  }

  /** Pairs give a total order if they join all the neighbours of a linear extension. */
  private static boolean isTotal(List<int[]> chains, int[] extension) {
    Set<List<Integer>> pairs = new HashSet<>();
    for (int[] chain : chains) {
      for (int i = 1; i < chain.length; i++) {
        pairs.add(List.of(chain[i - 1], chain[i]));
      }
    }
    return pairs.isEmpty()
        || IntStream.range(1, extension.length)
            .allMatch(i -> pairs.contains(List.of(extension[i - 1], extension[i])));
  }

  private static GivenOrder accepted(
      Recording history, Isolation isolation, int[] order, @Nullable Object sources) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("verdict", "holds");
    fields.put("order", JsonView.ids(history, order));
    fields.put("sources", sources);
    return new GivenOrder(
        true,
        "As a commit order, it satisfies C-rule and the V-rule of " + isolation + ".",
        fields);
  }

  private static GivenOrder rejected(String rule, String message, List<String> involved) {
    return new GivenOrder(
        false, rule + ": " + message + ".", Map.of("rule", rule, "involved", involved));
  }
}
