package dev.seriate.report.internal;

import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.notation.NotationWriter;
import dev.seriate.history.internal.model.Controls;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.CoreTable;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Statement;
import dev.seriate.solver.Verdict;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A result as a Graphviz graph: the core with the argument's edges, or the start of the order. */
public final class DotView {
  private static final int MOST_ORDERED = 200;

  private DotView() {}

  public static String of(Report report) {
    String title = Literals.printable(report.file()) + ": " + report.verdict();
    StringBuilder body = new StringBuilder();
    Verdict result = report.result();
    Counterexample violation = result.violation().or(result::failure).orElse(null);
    if (result.reason().isPresent()) {
      title += result.failsLevel().map(failed -> ", but not " + failed.longName()).orElse("");
    }
    if (violation != null) {
      title += ", " + Report.anomaly(violation);
      body.append(core(violation));
    } else if (result.holds()) {
      List<String> order = result.order();
      title +=
          order.size() > MOST_ORDERED
              ? ", the first " + MOST_ORDERED + " of " + order.size() + " in order"
              : "";
      for (int i = 0; i < Math.min(order.size(), MOST_ORDERED); i++) {
        int t = report.history().find(order.get(i));
        body.append(node(report.history(), t))
            .append(
                i == 0
                    ? ""
                    : "  n" + report.history().find(order.get(i - 1)) + " -> n" + t + ";\n");
      }
    }
    return "digraph seriate {\n  label="
        + quote(title)
        + ";\n  labelloc=t;\n  node [shape=box, fontname=monospace];\n"
        + body
        + "}\n";
  }

  private static String core(Counterexample violation) {
    StringBuilder body = new StringBuilder();
    CoreTable table = violation.table();
    CoreGraph graph = new CoreGraph(violation);
    Set<Integer> drawn = new HashSet<>();
    for (CoreTable.Row row : table.rows()) {
      List<String> lines = new ArrayList<>(List.of(row.name()));
      lines.addAll(row.operations());
      String origin =
          Literals.printable(violation.core().transactions().get(row.index()).origin().orElse(""));
      row.remarks().stream().filter(remark -> !remark.equals(origin)).forEach(lines::add);
      if (drawn.add(row.index())) {
        body.append(box(id(row.index()), lines, ""));
      }
    }
    graph.nodes.stream()
        .filter(node -> node >= 0 && !drawn.contains(node))
        .forEach(t -> body.append(box(id(t), List.of(table.name(t)), "")));
    List<CoreTable.Fold> folds = table.folds();
    for (int i = 0; i < folds.size(); i++) {
      body.append(box(id(~i), List.of(folds.get(i).label()), ", style=dotted"));
    }
    List<String> key =
        table.aliases().entrySet().stream()
            .map(alias -> alias.getKey() + " = " + alias.getValue())
            .toList();
    body.append(key.isEmpty() ? "" : box("aliases", key, ", shape=note"));
    for (Statement.Ordering edge : graph.edges) {
      body.append(
              "  "
                  + id(graph.node(edge.from()))
                  + " -> "
                  + id(graph.node(edge.to()))
                  + " [label="
                  + quote(CoreGraph.label(edge)))
          .append(edge.isConditional() ? ", style=dashed" : "")
          .append(graph.isInCycle(edge) ? ", penwidth=2.5];\n" : "];\n");
    }
    return body.toString();
  }

  private static String id(int node) {
    return node >= 0 ? "n" + node : "fold" + ~node;
  }

  private static String box(String name, List<String> lines, String attributes) {
    return "  "
        + name
        + " [label="
        + quote(String.join("\n", lines.stream().map(Literals::printable).toList()))
        + attributes
        + "];\n";
  }

  private static String node(Recording history, int t) {
    Stream<String> operations =
        history.transaction(t).operations().stream().map(NotationWriter::spell);
    return box(
        "n" + t, Stream.concat(Stream.of(Literals.spell(history.id(t))), operations).toList(), "");
  }

  /** Graphviz expands backslash escapes and HTML entities in labels. */
  private static String quote(String text) {
    return "\""
        + Controls.escapeWithinLines(text)
            .replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("&", "&amp;")
            .replace("\n", "\\n")
        + "\"";
  }
}
