package dev.seriate.cli.view;

import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.NotationWriter;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.Finding;
import dev.seriate.solver.internal.explain.Sentence;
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
    if (report.finding() instanceof Finding.Refuted refuted) {
      title += ", " + refuted.explanation().anomaly().title();
      Recording core = refuted.explanation().core().history();
      IntStream.range(0, core.size()).forEach(t -> body.append(node(core, t)));
      CoreGraph graph = new CoreGraph(refuted.explanation());
      for (Sentence.Edge edge : graph.edges) {
        body.append(
            "  n"
                + edge.from()
                + " -> n"
                + edge.to()
                + " [label="
                + quote(CoreGraph.label(edge))
                + (edge.conditional() ? ", style=dashed" : "")
                + "];\n");
      }
    } else if (report.finding() instanceof Finding.Ordered ordered) {
      int[] order = ordered.order();
      title +=
          order.length > MOST_ORDERED
              ? ", the first " + MOST_ORDERED + " of " + order.length + " in order"
              : "";
      for (int i = 0; i < Math.min(order.length, MOST_ORDERED); i++) {
        body.append(node(report.history(), order[i]))
            .append(i == 0 ? "" : "  n" + order[i - 1] + " -> n" + order[i] + ";\n");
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
