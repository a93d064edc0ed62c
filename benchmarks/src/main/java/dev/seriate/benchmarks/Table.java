package dev.seriate.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows of results, as CSV or Markdown. */
final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  Table(String... columns) {
    rows.add(List.of(columns));
  }

  /** Rounds to three digits, which is more than a noisy machine warrants. */
  static String number(double value) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(value < 1 ? 2 : 3))
        .stripTrailingZeros()
        .toPlainString();
  }

  void add(Object... cells) {
    rows.add(
        IntStream.range(0, rows.get(0).size())
            .mapToObj(i -> i < cells.length ? cells[i].toString() : "")
            .toList());
  }

  String csv() {
    return rows.stream()
        .map(
            row ->
                row.stream()
                    .map(
                        cell ->
                            cell.matches("[^\",]*")
                                ? cell
                                : "\"" + cell.replace("\"", "\"\"") + "\"")
                    .collect(Collectors.joining(",", "", "\n")))
        .collect(Collectors.joining());
  }

  String markdown() {
    List<String> lines =
        new ArrayList<>(rows.stream().map(row -> "| " + String.join(" | ", row) + " |\n").toList());
    lines.add(1, "|---" + "|--:".repeat(rows.get(0).size() - 1) + "|\n");
    return String.join("", lines);
  }
}
