package dev.seriate.cli.view;

import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Draws a core's graph as SVG, with its transactions on a ring. */
final class GraphPicture {
  static final int MOST_TRANSACTIONS = 24;

  private static final double HALF_HEIGHT = 17;

  private final CoreGraph graph;
  private final Recording core;
  private final Map<Integer, Point> centres = new HashMap<>();
  private final List<Point> labels = new ArrayList<>();

  private record Point(double x, double y) {
    Point towards(Point other, double share) {
      return new Point(x + (other.x - x) * share, y + (other.y - y) * share);
    }
  }

  private GraphPicture(CoreGraph graph, Recording core) {
    this.graph = graph;
    this.core = core;
  }

  static Markup of(CoreGraph graph, Recording core) {
    return new GraphPicture(graph, core).draw();
  }

  private Markup draw() {
    int count = graph.transactions.size();
    double across = count == 1 ? 0 : Math.max(190, 30.0 * count);
    double down = count <= 2 ? 0 : Math.max(100, 23.0 * count);
    for (int i = 0; i < count; i++) {
      double angle = Math.PI + 2 * Math.PI * i / count;
      centres.put(
          graph.transactions.get(i), new Point(across * Math.cos(angle), down * Math.sin(angle)));
    }
    double width = 2 * Math.max(across, 190) + 170;
    double height = 2 * down + (count <= 2 ? 170 : 70);
    Markup svg =
        new Markup()
            .add(
                "<svg id=\"graph\" role=\"group\" aria-label=\"The core as a graph\" viewBox=\"%.0f %.0f %.0f %.0f\"><defs>",
                -width / 2, -height / 2, width, height);
    for (String kind : List.of("wr", "ww", "rw", "session", "time")) {
      svg.add(
          "<marker id=\"tip-%s\" class=\"%s\" viewBox=\"0 0 10 10\" refX=\"9\" refY=\"5\" markerWidth=\"12\" markerHeight=\"12\" markerUnits=\"userSpaceOnUse\" orient=\"auto\"><path d=\"M0 1L10 5L0 9z\"/></marker>",
          kind, kind);
    }
    svg.add("</defs>");
    labels.addAll(centres.values());
    for (int i = 0; i < graph.edges.size(); i++) {
      drawEdge(svg, i);
    }
    for (int t : graph.transactions) {
      Point centre = centre(t);
      svg.add(
          "<g class=\"node\" data-link=\"t%d\"><title>%s</title><rect x=\"%.0f\" y=\"%.0f\" width=\"%.0f\" height=\"%.0f\" rx=\"7\"/><text x=\"%.0f\" y=\"%.0f\">%s</text></g>\n",
          t,
          core.id(t),
          centre.x - halfWidth(t),
          centre.y - HALF_HEIGHT,
          2 * halfWidth(t),
          2 * HALF_HEIGHT,
          centre.x,
          centre.y,
          name(t));
    }
    return svg.add("</svg>");
  }

  private void drawEdge(Markup svg, int index) {
    Statement.Ordering edge = graph.edges.get(index);
    Point from = centre(edge.from());
    Point to = centre(edge.to());
    // Opposite edges both bend to their left, and so part; each repeat of a pair bends further.
    boolean opposed =
        graph.edges.stream()
            .anyMatch(other -> other.from() == edge.to() && other.to() == edge.from());
    long repeats =
        graph.edges.subList(0, index).stream()
            .filter(other -> other.from() == edge.from() && other.to() == edge.to())
            .count();
    double bend = ((opposed ? 40 : 0) + 52.0 * repeats) / Math.hypot(to.x - from.x, to.y - from.y);
    Point middle = from.towards(to, 0.5);
    Point control = new Point(middle.x + (to.y - from.y) * bend, middle.y - (to.x - from.x) * bend);
    Point start = border(edge.from(), control);
    Point end = border(edge.to(), control);
    Point label = freeSpot(start, control, end);
    svg.add(
        "<g class=\"edge %s%s\" data-link=\"e%d\" tabindex=\"0\"><title>%s</title><path d=\"M%.1f %.1fQ%.1f %.1f %.1f %.1f\" marker-end=\"url(#tip-%s)\"/><text x=\"%.0f\" y=\"%.0f\">%s</text></g>\n",
        edge.kind(),
        edge.isConditional() ? " conditional" : "",
        index,
        core.id(edge.from()) + " before " + core.id(edge.to()) + ": " + CoreGraph.label(edge),
        start.x,
        start.y,
        control.x,
        control.y,
        end.x,
        end.y,
        edge.kind(),
        label.x,
        label.y,
        Markup.clip(CoreGraph.label(edge), 24));
  }

  /**
   * Picks the point along a curve that is furthest from the labels so far, favouring its middle.
   */
  private Point freeSpot(Point start, Point control, Point end) {
    Point best = start;
    double most = -1;
    for (double share : new double[] {0.5, 0.38, 0.62, 0.26, 0.74}) {
      Point point = start.towards(control, share).towards(control.towards(end, share), share);
      double room =
          labels.stream()
              .mapToDouble(
                  other -> Math.min(30, Math.hypot((other.x - point.x) / 2, other.y - point.y)))
              .min()
              .orElse(0);
      if (room > most) {
        most = room;
        best = point;
      }
    }
    labels.add(best);
    return best;
  }

  private Point border(int t, Point target) {
    Point centre = centre(t);
    return centre.towards(
        target,
        Math.min(
            (halfWidth(t) + 3) / Math.abs(target.x - centre.x),
            (HALF_HEIGHT + 3) / Math.abs(target.y - centre.y)));
  }

  private Point centre(int t) {
    return Objects.requireNonNull(centres.get(t));
  }

  private String name(int t) {
    return Markup.clip(Literals.spell(core.id(t)), 16);
  }

  private double halfWidth(int t) {
    return Math.max(24, 12 + 4.3 * name(t).length());
  }
}
