package dev.seriate.report.internal;

import dev.seriate.report.internal.GraphLayout.Box;
import dev.seriate.report.internal.GraphLayout.Curve;
import dev.seriate.solver.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Draws a core's graph as SVG. The edges of a cycle stand out from those that only support it. */
final class GraphPicture {
  static final int MOST_NODES = 24;

  static final int MOST_EDGES = 200;

  /** Half the width of a character in the style sheet's font. */
  private static final double HALF_CELL = 3.95;

  private final CoreGraph graph;
  private final GraphLayout layout = new GraphLayout();
  private final List<Box> nodes = new ArrayList<>();

  private GraphPicture(CoreGraph graph) {
    this.graph = graph;
  }

  static Markup of(CoreGraph graph) {
    return new GraphPicture(graph).draw();
  }

  private Markup draw() {
    for (int t : graph.nodes) {
      nodes.add(
          layout.addNode(
              graph.nodes.size(), Math.max(24, 10 + HALF_CELL * Wrapping.width(name(t)))));
    }
    // The cycle chooses first, and so gets the straight lines.
    Map<Statement.Ordering, Curve> curves = new LinkedHashMap<>();
    graph.edges.stream()
        .sorted(Comparator.comparing(edge -> !graph.isInCycle(edge)))
        .forEach(
            edge ->
                curves.put(
                    edge, layout.addCurve(node(edge.from()), node(edge.to()), isOpposed(edge))));
    Markup lines = new Markup();
    Markup labels = new Markup();
    curves.forEach((edge, curve) -> drawEdge(lines, labels, edge, curve));
    Box bounds = layout.bounds();
    Markup svg =
        new Markup()
            .add(
                "<svg id=\"graph\" role=\"group\" aria-label=\"The core as a graph\" style=\"max-width:%.0fpx\" viewBox=\"%s\"><defs>",
                2.3 * bounds.halfWidth(),
                new Markup()
                    .add(
                        "%.0f %.0f %.0f %.0f",
                        bounds.left(),
                        bounds.top(),
                        2 * bounds.halfWidth(),
                        2 * bounds.halfHeight()));
    for (String kind : graph.kinds()) {
      svg.add(
          "<marker id=\"tip-%s\" class=\"%s\" viewBox=\"0 0 10 10\" refX=\"8\" refY=\"5\" markerWidth=\"13\" markerHeight=\"13\" markerUnits=\"userSpaceOnUse\" orient=\"auto\"><path d=\"M0 1L10 5L0 9z\"/></marker>",
          kind, kind);
    }
    svg.add("</defs>%s%s", lines, labels);
    for (int t : graph.nodes) {
      svg.add(
          "<g class=\"node%s\" data-link=\"t%d\"><title>%s</title>%s</g>\n",
          graph.isInCycle(t) ? " cycle" : "", t, graph.name(t), boxed(node(t), name(t)));
    }
    return svg.add("</svg>");
  }

  private boolean isOpposed(Statement.Ordering edge) {
    return graph.edges.stream()
        .anyMatch(
            other ->
                node(other.from()).equals(node(edge.to()))
                    && node(other.to()).equals(node(edge.from()))
                    && graph.isInCycle(other) == graph.isInCycle(edge));
  }

  /** Labels are drawn after all the lines, so that no line runs over one. */
  private void drawEdge(Markup lines, Markup labels, Statement.Ordering edge, Curve curve) {
    Markup start =
        new Markup()
            .add(
                "<g class=\"edge %s%s%s\" data-link=\"e%d\"",
                edge.kind(),
                edge.isConditional() ? " conditional" : "",
                graph.isInCycle(edge) ? " cycle" : "",
                graph.edges.indexOf(edge));
    String title =
        graph.name(edge.from()) + " before " + graph.name(edge.to()) + ": " + CoreGraph.label(edge);
    lines.add(
        "%s><title>%s</title><path d=\"M%.1f %.1fQ%.1f %.1f %.1f %.1f\" marker-end=\"url(#tip-%s)\"/></g>\n",
        start,
        title,
        curve.start().x(),
        curve.start().y(),
        curve.control().x(),
        curve.control().y(),
        curve.end().x(),
        curve.end().y(),
        edge.kind());
    String text = Markup.clip(CoreGraph.label(edge), 20);
    labels.add(
        "%s tabindex=\"0\"><title>%s</title>%s</g>\n",
        start, title, boxed(layout.addLabel(curve, 2 + HALF_CELL * Wrapping.width(text)), text));
  }

  private static Markup boxed(Box box, String text) {
    return new Markup()
        .add(
            "<rect x=\"%.0f\" y=\"%.0f\" width=\"%.0f\" height=\"%.0f\" rx=\"7\"/><text x=\"%.0f\" y=\"%.0f\">%s</text>",
            box.left(),
            box.top(),
            2 * box.halfWidth(),
            2 * box.halfHeight(),
            box.centre().x(),
            box.centre().y(),
            text);
  }

  private Box node(int t) {
    return nodes.get(graph.nodes.indexOf(graph.node(t)));
  }

  private String name(int t) {
    return Markup.clip(graph.name(t), 14);
  }
}
