package dev.seriate.report.internal;

import dev.seriate.history.Level;
import dev.seriate.history.Transaction;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.notation.NotationWriter;
import dev.seriate.history.internal.model.Origins;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.AnomalyKind;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.LabelGroup;
import dev.seriate.solver.Verdict;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A result as one page that needs no network and no other file. */
public final class HtmlView {
  /** More transactions than this are given as one block of text, which costs the browser little. */
  private static final int MOST_LISTED = 200;

  private HtmlView() {}

  /** Starts a page, with its policy and its styles. */
  static Markup begin(String title) {
    return new Markup()
        .add(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n")
        .add(
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-%s'\">\n",
            hash(resource("page.js")))
        .add("<title>%s</title>\n<style>", title)
        .addTrusted(resource("page.css"))
        .add("</style>\n");
  }

  /** Ends a page with what made it. */
  static String end(Markup page, Invocation invocation) {
    page.add(
        "<footer class=\"aside\">Made by Seriate %s, which checks recorded histories of database transactions. To reproduce it%s:<pre id=\"command\">%s</pre></footer>\n",
        invocation.version(),
        invocation.arguments().contains("-") ? ", with the same history" : "",
        invocation.command());
    return page.add("<script>")
        .addTrusted(resource("page.js"))
        .add("</script>\n</html>\n")
        .toString();
  }

  public static String of(Report report, Invocation invocation) {
    Markup page = begin(report.file() + ": " + report.verdict());

    page.add(
        "<header><h1><span class=\"verdict %s\">%s</span> <span>%s</span></h1><p><code>%s</code> %s, by Seriate's %s engine</p></header>\n",
        report.style(),
        report.verdict(),
        report.anomaly(),
        report.file(),
        TextView.scope(report.level(), report.history()),
        report.result().engine());
    if (!Origins.database(report.history()).isEmpty()) {
      page.add("<p class=\"note\">Recorded from %s.</p>\n", Origins.database(report.history()));
    }
    report
        .result()
        .orderBy()
        .ifPresent(order -> page.add("<p class=\"note\">%s</p>\n", order.message()));
    Stream.concat(report.note().stream(), report.warnings().stream())
        .forEach(note -> page.add("<p class=\"note\">%s</p>\n", note));
    if (report.result().violation().isPresent()) {
      ViolationPage.add(
          page, report.result().violation().get(), report.result().isolation(), report.level());
      addKinds(page, report.result().anomalies());
      addLabels(page, report.result().byLabels());
    } else if (report.result().holds()) {
      addOrder(page, report, report.result().order());
    } else {
      addUnknown(page, report, report.result());
    }
    return end(page, invocation);
  }

  private static void addKinds(Markup page, List<AnomalyKind> kinds) {
    if (kinds.isEmpty()) {
      return;
    }
    page.add(
        "<section id=\"kinds\"><h2>Kinds found, the most severe first</h2><p class=\"aside\">%s Open one for an example.</p>\n",
        Report.LOWER_BOUNDS);
    for (AnomalyKind kind : kinds) {
      page.add(
          "<details><summary><strong>%s.</strong> %s</summary><pre>%s</pre></details>\n",
          Report.counted(kind),
          Glossary.meaning(kind.example()),
          Markup.lines(kind.example().explanation()));
    }
    page.add("</section>\n");
  }

  private static void addLabels(Markup page, List<LabelGroup> groups) {
    if (groups.isEmpty()) {
      return;
    }
    page.add(
        "<section id=\"labels\"><h2>By the labels that take part, the most frequent first</h2>\n");
    for (LabelGroup group : groups) {
      page.add(
          "<details><summary>%s</summary><pre>%s</pre></details>\n",
          Report.counted(group), Markup.lines(group.example().explanation()));
    }
    page.add("</section>\n");
  }

  private static void addUnknown(Markup page, Report report, Verdict unknown) {
    page.add("<section><h2>No verdict</h2><p>%s.</p></section>\n", unknown.reason().orElseThrow());
    if (!unknown.advice().isEmpty()) {
      page.add("<section><h2>What would help</h2>");
      unknown.advice().forEach(advice -> page.add("<p>%s</p>", advice));
      page.add("</section>\n");
    }
    Counterexample failure = unknown.failure().orElse(null);
    if (failure != null) {
      Level failed = unknown.failsLevel().orElseThrow();
      page.add(
          "<section><h2>At the level %s: %s</h2><p>%s</p></section>\n",
          failed.longName(), Report.anomaly(failure), report.known(failed));
      ViolationPage.add(page, failure, unknown.isolation(), failed);
    }
  }

  private static void addOrder(Markup page, Report report, List<String> order) {
    Recording history = report.history();
    page.add(
        "<section><h2>A %s</h2><p class=\"aside\">%s</p><table>\n",
        report.isSerial() ? "serial order" : "commit order",
        report.isSerial()
            ? "Run one at a time in this order, the transactions read what they were recorded to read."
            : "If the transactions commit in this order, no read misses a write that "
                + report.question().name()
                + " makes it see.");
    for (int i = 0; i < Math.min(order.size(), MOST_LISTED); i++) {
      Transaction transaction = history.transaction(history.find(order.get(i)));
      String operations =
          transaction.operations().stream()
              .map(NotationWriter::spell)
              .collect(Collectors.joining(" "));
      page.add(
          "<tr><td class=\"aside\">%d</td><th>%s</th><td><code>%s</code>",
          i + 1, Literals.spell(transaction.id()), Markup.clip(operations, 200));
      transaction.label().ifPresent(label -> page.add(" <span class=\"aside\">%s</span>", label));
      page.add("</td></tr>\n");
    }
    page.add("</table>");
    if (order.size() > MOST_LISTED) {
      page.add(
          "<details><summary>All %d ids, in order</summary><pre>%s</pre></details>",
          order.size(),
          Markup.lines(order.stream().map(report::spell).collect(Collectors.joining("\n"))));
    }
    page.add("</section>\n");
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(HtmlView.class.getResourceAsStream(name), name)) {
      // Browsers normalise line ends before they hash a script.
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hash(String script) {
    try {
      return Base64.getEncoder()
          .encodeToString(
              MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
