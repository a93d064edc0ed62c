package dev.seriate.cli.view;

import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.NotationWriter;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Statement;
import dev.seriate.solver.Verdict;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
      Recording core = Recording.of(violation.core());
      IntStream.range(0, core.size()).forEach(t -> body.append(node(core, t)));
      CoreGraph graph = new CoreGraph(violation);
      for (Statement.Ordering edge : graph.edges) {
        body.append(
            "  n"
                + edge.from()
                + " -> n"
                + edge.to()
                + " [label="
                + quote(CoreGraph.label(edge))
                + (edge.isConditional() ? ", style=dashed" : "")
                + "];\n");
      }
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

  private static String node(Recording history, int t) {
    Stream<String> operations =
        history.transaction(t).operations().stream().map(NotationWriter::spell);
    return "  n"
        + t
        + " [label="
        + quote(
            Stream.concat(Stream.of(Literals.spell(history.id(t))), operations)
                .collect(Collectors.joining("\n")))
        + "];\n";
  }

  /** Graphviz expands backslash escapes and HTML entities in labels. */
  private static String quote(String text) {
    return "\""
        + text.replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("&", "&amp;")
            .replace("\n", "\\n")
        + "\"";
  }
}
