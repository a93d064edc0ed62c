package dev.seriate.report.internal;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.solver.Counterexample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a database kept at each of its settings, and which anomalies were seen. */
public record SurveyReport(String product, List<Setting> settings) {
  /** These always have a row. Any other anomaly has one if it was seen. */
  private static final List<String> NAMED =
      List.of(
          "dirty write",
          "aborted read",
          "intermediate read",
          "circular read",
          "non-repeatable read",
          "read skew",
          "lost update",
          "long fork",
          "write skew",
          "phantom",
          "predicate write skew");

  /**
   * One column.
   *
   * @param transactions those that committed
   * @param strongest null if not even read committed held
   * @param decided false if a limit left a check open
   */
  public record Setting(
      String name,
      int transactions,
      @Nullable Isolation strongest,
      boolean decided,
      Map<String, Counterexample> seen,
      List<String> warnings) {
    String kept() {
      return decided
          ? Objects.toString(strongest, "none")
          : strongest == null ? "unknown" : "at least " + strongest;
    }
  }

  /** Returns an anomaly's name without the level that it needs. */
  public static String plainName(Counterexample violation) {
    return violation.anomaly().replaceFirst(", with .* order$", "");
  }

  public boolean isDecided() {
    return settings.stream().allMatch(Setting::decided);
  }

  private List<String> anomalies() {
    return Stream.concat(
            NAMED.stream(),
            settings.stream().flatMap(setting -> setting.seen.keySet().stream()).sorted())
        .distinct()
        .toList();
  }

  private List<List<String>> rows() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("Setting", Setting::name));
    rows.add(row("Strongest isolation", Setting::kept));
    rows.add(row("Committed", setting -> String.valueOf(setting.transactions)));
    anomalies()
        .forEach(
            name ->
                rows.add(
                    row(name, setting -> setting.seen.containsKey(name) ? "seen" : "not seen")));
    return rows;
  }

  private List<String> row(String head, Function<Setting, String> cell) {
    return Stream.concat(Stream.of(head), settings.stream().map(cell)).toList();
  }

  private List<String> notes() {
    return Stream.concat(
            Stream.of(
                "At the session level. \"Not seen\" means only not seen in that many transactions."),
            settings.stream().flatMap(setting -> setting.warnings.stream()))
        .toList();
  }

  /** Returns the table, which reads as text and as Markdown. It holds no text of the server's. */
  public String table() {
    List<List<String>> rows = rows();
    int[] widths =
        IntStream.rangeClosed(0, settings.size())
            .map(i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0))
            .toArray();
    rows.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      IntStream.range(0, widths.length)
          .forEach(
              i ->
                  text.append("| ")
                      .append(row.get(i))
                      .append(" ".repeat(widths[i] - row.get(i).length() + 1)));
      text.append("|\n");
    }
    return text.toString();
  }

  public String text() {
    return Literals.printable(product)
        + "\n\n"
        + table()
        + "\n"
        + notes().stream()
            .map(note -> Literals.printable(note) + "\n")
            .collect(Collectors.joining());
  }

  public String markdown(Invocation invocation) {
    return "### A survey of "
        + Findings.code(product)
        + "\n\n"
        + table()
        + "\n"
        + Findings.fenced(String.join("\n", notes()))
        + Findings.madeBy(invocation);
  }

  public List<Findings.Finding> findings() {
    return settings.stream()
        .map(
            setting ->
                new Findings.Finding(
                    setting.name,
                    product + " at " + setting.name,
                    setting.decided ? Findings.Kind.PASSED : Findings.Kind.UNKNOWN,
                    "Strongest isolation: "
                        + setting.kept()
                        + "\nSeen in "
                        + setting.transactions
                        + " transactions: "
                        + (setting.seen.isEmpty()
                            ? "no anomaly"
                            : String.join(", ", setting.seen.keySet()))))
        .toList();
  }

  public Map<String, Object> json() {
    List<Object> columns = new ArrayList<>();
    for (Setting setting : settings) {
      Map<String, @Nullable Object> column = new LinkedHashMap<>();
      column.put("setting", setting.name);
      column.put("transactions", setting.transactions);
      column.put("strongest", setting.strongest == null ? null : setting.strongest.toString());
      column.put("decided", setting.decided);
      Map<String, Object> seen = new LinkedHashMap<>();
      setting.seen.forEach((name, example) -> seen.put(name, example.explanation()));
      column.put("seen", seen);
      column.put("notSeen", anomalies().stream().filter(name -> !seen.containsKey(name)).toList());
      column.put("warnings", setting.warnings);
      columns.add(column);
    }
    return new TreeMap<>(
        Map.of("database", product, "level", Level.SESSION.longName(), "settings", columns));
  }

  public String html(Invocation invocation) {
    Markup page =
        HtmlView.begin("A survey of " + product)
            .add("<header><h1>A survey of %s</h1></header>\n<section><table>\n", product);
    List<List<String>> rows = rows();
    for (int r = 0; r < rows.size(); r++) {
      page.add("<tr><th scope=\"row\">%s</th>", rows.get(r).get(0));
      for (int column = 0; column < settings.size(); column++) {
        String cell = rows.get(r).get(column + 1);
        if (cell.equals("seen")) {
          page.add("<td><a href=\"#example-%d-%d\">seen</a></td>", column, r);
        } else {
          page.add(r == 0 ? "<th scope=\"col\">%s</th>" : "<td>%s</td>", cell);
        }
      }
      page.add("</tr>\n");
    }
    page.add("</table></section>\n");
    notes().forEach(note -> page.add("<p class=\"note\">%s</p>\n", note));
    for (int column = 0; column < settings.size(); column++) {
      for (int r = 0; r < rows.size(); r++) {
        Counterexample example = settings.get(column).seen.get(rows.get(r).get(0));
        if (example != null) {
          page.add(
              "<section id=\"example-%d-%d\"><h2>At %s: %s</h2><p>%s</p><pre>%s</pre></section>\n",
              column,
              r,
              settings.get(column).name,
              Report.anomaly(example),
              Glossary.meaning(example),
              Markup.lines(example.explanation()));
        }
      }
    }
    return HtmlView.end(page, invocation);
  }
}
