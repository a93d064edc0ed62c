package dev.seriate.report.internal;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.solver.Classification;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Verdict;
import java.util.Map;

/** A classification as one page that needs no network and no other file. */
public final class LadderPage {
  private static final String STYLE =
      "<style>#ladder { width: auto; } #ladder td { min-width: 6rem; white-space: nowrap; } #ladder .holds { color: #2a9356; font-weight: 600; } #ladder .violated { color: var(--rw); } #ladder .open { color: var(--soft); }</style>\n";

  private LadderPage() {}

  public static String of(LadderReport report, Invocation invocation) {
    Classification ladder = report.ladder();
    Markup page = HtmlView.begin(report.file() + ": " + report.summary()).addTrusted(STYLE);
    page.add(
        "<header><h1>%s</h1><p><code>%s</code>, classified by Seriate</p></header>\n",
        report.summary(), report.file());
    report.warnings().forEach(warning -> page.add("<p class=\"note\">%s</p>\n", warning));
    ladder
        .reason()
        .ifPresent(reason -> page.add("<p class=\"note\">Some cells are open: %s.</p>\n", reason));
    page.add("<section><h2>Isolations by levels</h2><table id=\"ladder\">\n<tr><td></td>");
    ladder
        .levels()
        .forEach(level -> page.add("<th scope=\"col\">%s</th>", Question.levelName(level)));
    for (Isolation isolation : Isolation.values()) {
      page.add("</tr>\n<tr><th scope=\"row\">%s</th>", isolation);
      for (Level level : ladder.levels()) {
        page.add("<td class=\"%1$s\">%1$s</td>", report.cell(isolation, level));
      }
    }
    page.add("</tr></table></section>\n");
    ladder.firstViolated().ifPresent(violated -> addEnd(page, violated));
    return HtmlView.end(page, invocation);
  }

  private static void addEnd(Markup page, Verdict violated) {
    Counterexample violation = violated.violation().orElseThrow();
    page.add(
        "<section><h2>%s: %s</h2></section>\n",
        LadderReport.heading(violated), Report.anomaly(violation));
    ViolationPage.add(page, violation, violated.isolation(), violated.level());
  }

  /** Returns a page with one line for each file. */
  public static String ofMany(Map<String, String> lines, Invocation invocation) {
    Markup page = HtmlView.begin("The strongest isolations");
    page.add(
        "<header><h1>The strongest isolations</h1><p>Classified by Seriate</p></header>\n<section><table>\n");
    lines.forEach(
        (file, line) -> page.add("<tr><td><code>%s</code></td><td>%s</td></tr>\n", file, line));
    return HtmlView.end(page.add("</table></section>\n"), invocation);
  }
}
