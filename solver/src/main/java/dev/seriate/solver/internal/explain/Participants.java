package dev.seriate.solver.internal.explain;

import dev.seriate.history.internal.model.Recording;
import java.util.List;
import java.util.stream.Stream;

/** Finds the labels of the transactions that take part in a violation. */
public final class Participants {
  private Participants() {}

  /**
   * Returns the distinct labels, in order. A core also holds the writers of what was read, who are
   * bystanders, so only those on a cycle count. With no cycle, all that have a row do.
   */
  public static List<String> labels(Explanation explanation) {
    Recording core = explanation.core().history();
    List<Sentence.Edge> cycles =
        explanation.sentences().stream()
            .filter(sentence -> sentence.role() == Sentence.Role.CONCLUSION)
            .flatMap(sentence -> sentence.edges().stream())
            .toList();
    Stream<Integer> transactions =
        cycles.isEmpty()
            ? explanation.table().rows().stream().map(Table.Row::index)
            : cycles.stream().flatMap(edge -> Stream.of(edge.from(), edge.to()));
    return transactions
        .distinct()
        .flatMap(t -> core.transaction(t).label().stream())
        .distinct()
        .sorted()
        .toList();
  }
}
