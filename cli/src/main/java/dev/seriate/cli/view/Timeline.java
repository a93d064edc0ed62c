package dev.seriate.cli.view;

import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws a core's sessions as rows. Time keeps its order but not its scale. */
final class Timeline {
  private Timeline() {}

  static boolean isTimed(Recording core) {
    return core.transactions().stream().allMatch(t -> t.start().isPresent() && t.end().isPresent());
  }

  static Markup of(Recording core) {
    boolean timed = isTimed(core);
    long[] times =
        IntStream.range(0, core.size())
            .boxed()
            .flatMap(t -> Stream.of(core.start(t), core.end(t)))
            .mapToLong(Long::longValue)
            .sorted()
            .distinct()
            .toArray();
    Map<Integer, List<Integer>> rows = new LinkedHashMap<>();
    for (int t = 0; t < core.size(); t++) {
      // With times, transactions outside sessions may overlap, so each gets a row.
      rows.computeIfAbsent(
              core.session(t) >= 0 || !timed ? core.session(t) : -1 - t,
              session -> new ArrayList<>())
          .add(t);
    }
    int columns =
        timed ? times.length : rows.values().stream().mapToInt(List::size).max().orElse(1);
    Markup html = new Markup().add("<div id=\"timeline\">");
    rows.forEach(
        (session, members) -> {
          html.add(
              "<div class=\"row\"><span class=\"who\">%s</span><div class=\"lane\" style=\"grid-template-columns:repeat(%d,%s)\">",
              session < 0
                  ? "no session"
                  : "session " + Literals.spell(core.sessions().get(session)),
              columns,
              timed ? "minmax(2em,1fr)" : "max-content");
          for (int t : members) {
            int first = timed ? Arrays.binarySearch(times, core.start(t)) : members.indexOf(t);
            int last = timed ? Arrays.binarySearch(times, core.end(t)) : first;
            html.add(
                "<span class=\"bar\" data-link=\"t%d\" style=\"grid-column:%d/%d\" title=\"%s\">%s</span>",
                t,
                first + 1,
                last + 2,
                timed ? core.start(t) + " to " + core.end(t) : "",
                Literals.spell(core.id(t)));
          }
          html.add("</div></div>\n");
        });
    return html.add("</div>");
  }
}
