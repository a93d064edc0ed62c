package dev.seriate.report.internal;

import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.LongStream;

/** Draws sessions as lanes. Time keeps its order but not its scale. */
final class Timeline {
  private static final int MOST_BARS = 40;

  private final Recording core;
  private final List<Integer> shown;
  private final IntFunction<String> names;
  private final boolean timed;

  /** Takes those of some transactions that have a session. */
  Timeline(Recording core, List<Integer> transactions, IntFunction<String> names) {
    this.core = core;
    this.names = names;
    shown = transactions.stream().filter(t -> core.session(t) >= 0).sorted().toList();
    timed =
        shown.stream()
            .map(core::transaction)
            .allMatch(t -> t.start().isPresent() && t.end().isPresent());
  }

  boolean isEmpty() {
    return shown.isEmpty() || shown.size() > MOST_BARS;
  }

  boolean isTimed() {
    return timed;
  }

  Markup draw() {
    long[] times =
        shown.stream()
            .flatMapToLong(t -> LongStream.of(core.start(t), core.times().recordedEnd(t)))
            .sorted()
            .distinct()
            .toArray();
    Map<Integer, List<Integer>> rows = new LinkedHashMap<>();
    shown.forEach(t -> rows.computeIfAbsent(core.session(t), session -> new ArrayList<>()).add(t));
    int columns =
        timed ? times.length : rows.values().stream().mapToInt(List::size).max().orElse(1);
    Markup html = new Markup().add("<div id=\"timeline\">");
    rows.forEach(
        (session, members) -> {
          html.add(
              "<div class=\"row\"><span class=\"who\">session %s</span><div class=\"lane\" style=\"grid-template-columns:repeat(%d,%s)\">",
              Markup.clip(Literals.spell(core.sessions().get(session)), 40),
              columns,
              timed ? "minmax(1.1em,1fr)" : "max-content");
          for (int t : members) {
            int first = timed ? Arrays.binarySearch(times, core.start(t)) : members.indexOf(t);
            int last = timed ? Arrays.binarySearch(times, core.times().recordedEnd(t)) : first;
            html.add(
                "<span class=\"bar\" data-link=\"t%d\" style=\"grid-column:%d/%d\" title=\"%s\">%s</span>",
                t,
                first + 1,
                last + 2,
                names.apply(t)
                    + (timed
                        ? ": " + core.times().exactStart(t) + " to " + core.times().exactEnd(t)
                        : ""),
                names.apply(t));
          }
          html.add("</div></div>\n");
        });
    return html.add("</div>");
  }
}
