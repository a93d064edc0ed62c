package dev.seriate.solver.internal.explain;

import java.util.List;
import java.util.Map;

/**
 * A core as it is shown.
 *
 * @param aliases what each stands for
 * @param names the id or alias of every transaction of the core
 */
public record Table(
    List<Row> rows, List<Fold> folds, Map<String, String> aliases, List<String> names) {
  /**
   * A transaction that is shown. The heading is empty outside a count.
   *
   * @param notes those of each operation, spelt out; empty where it has none
   */
  public record Row(
      String heading,
      int index,
      String name,
      List<String> operations,
      List<String> notes,
      List<String> remarks) {}

  /** A group of transactions that is summed up in one line. */
  public record Fold(String heading, String label, List<Integer> indexes) {}
}
