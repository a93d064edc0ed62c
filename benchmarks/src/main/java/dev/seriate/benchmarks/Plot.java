package dev.seriate.benchmarks;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;

/** Seconds on a logarithmic axis against categories, as SVG. A hollow mark is a time limit. */
final class Plot {
  private static final List<String> COLOURS =
      List.of("#1668b8", "#c2341f", "#1d7a45", "#7443b5", "#b07800", "#008a8a", "#5b6676");
  private static final int LEFT = 60;
  private static final int RIGHT = 560;
  private static final int TOP = 40;
  private static final int BOTTOM = 290;

  private final String title;
  private final boolean joined;
  private final List<String> categories = new ArrayList<>();
  private final Map<String, Map<Integer, Measurement>> series = new LinkedHashMap<>();

  /** Takes whether the categories form a scale, along which the marks are then joined. */
  Plot(String title, boolean joined) {
    this.title = title;
    this.joined = joined;
  }

  void add(String name, Object category, Measurement measurement) {
    if (!categories.contains(category.toString())) {
      categories.add(category.toString());
    }
    series
        .computeIfAbsent(name, first -> new LinkedHashMap<>())
        .put(categories.indexOf(category.toString()), measurement);
  }

  String svg() {
    DoubleSummaryStatistics range =
        series.values().stream()
            .flatMap(points -> points.values().stream())
            .mapToDouble(point -> Math.log10(point.seconds()))
            .summaryStatistics();
    int low = (int) Math.floor(range.getMin());
    int high = (int) Math.floor(range.getMax()) + 1;
    DoubleUnaryOperator y =
        seconds -> BOTTOM - (Math.log10(seconds) - low) / (high - low) * (BOTTOM - TOP);
    StringBuilder svg =
        new StringBuilder(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 820 390\" font-family=\"sans-serif\" font-size=\"12\">\n<rect width=\"820\" height=\"390\" fill=\"white\"/>\n");
    svg.append(text(LEFT, 22, "font-weight=\"bold\"", title));
    for (int power = low; power <= high; power++) {
      double at = y.applyAsDouble(Math.pow(10, power));
      svg.append(
              String.format(
                  Locale.ROOT, "<path d=\"M%d %.1fH%d\" stroke=\"#d9dee6\"/>\n", LEFT, at, RIGHT))
          .append(
              text(
                  LEFT - 6,
                  at + 4,
                  "text-anchor=\"end\"",
                  Table.number(Math.pow(10, power)) + " s"));
    }
    for (int i = 0; i < categories.size(); i++) {
      String style =
          joined
              ? "text-anchor=\"middle\""
              : String.format(
                  Locale.ROOT,
                  "text-anchor=\"end\" transform=\"rotate(-35 %.0f %d)\"",
                  x(i),
                  BOTTOM + 18);
      svg.append(text(x(i), BOTTOM + 18, style, categories.get(i)));
    }
    int index = 0;
    for (Map.Entry<String, Map<Integer, Measurement>> line : series.entrySet()) {
      String colour = COLOURS.get(index % COLOURS.size());
      if (joined) {
        String points =
            line.getValue().entrySet().stream()
                .map(
                    point ->
                        String.format(
                            Locale.ROOT,
                            "%.1f,%.1f",
                            x(point.getKey()),
                            y.applyAsDouble(point.getValue().seconds())))
                .collect(Collectors.joining(" "));
        svg.append(
            "<polyline points=\"" + points + "\" fill=\"none\" stroke=\"" + colour + "\"/>\n");
      }
      line.getValue()
          .forEach(
              (category, point) ->
                  svg.append(
                      mark(x(category), y.applyAsDouble(point.seconds()), colour, point.gaveUp())));
      svg.append(mark(RIGHT + 20, TOP + 20 * index, colour, false))
          .append(text(RIGHT + 30, TOP + 20 * index++ + 4, "", line.getKey()));
    }
    return svg.append(mark(RIGHT + 20, BOTTOM, "#5b6676", true))
        .append(text(RIGHT + 30, BOTTOM + 4, "", "no verdict within the limit"))
        .append("</svg>\n")
        .toString();
  }

  private double x(int category) {
    return LEFT + (category + 0.5) * (RIGHT - LEFT) / categories.size();
  }

  private static String mark(double x, double y, String colour, boolean hollow) {
    return String.format(
        Locale.ROOT,
        "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"4\" stroke=\"%s\" fill=\"%s\"/>\n",
        x,
        y,
        colour,
        hollow ? "white" : colour);
  }

  private static String text(double x, double y, String style, String text) {
    return String.format(
        Locale.ROOT,
        "<text x=\"%.0f\" y=\"%.0f\" %s>%s</text>\n",
        x,
        y,
        style,
        text.replace("&", "&amp;").replace("<", "&lt;"));
  }
}
