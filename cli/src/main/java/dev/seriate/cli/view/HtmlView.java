package dev.seriate.cli.view;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.NotationWriter;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Statement;
import dev.seriate.solver.Verdict;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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

  static String end(Markup page) {
    return page.add("<script>")
        .addTrusted(resource("page.js"))
        .add("</script>\n</html>\n")
        .toString();
  }

  public static String of(Report report) {
    Markup page = begin(report.file() + ": " + report.verdict());

    page.add(
        "<header><h1><span class=\"verdict %s\">%s</span> %s</h1><p><code>%s</code> %s, by Seriate's %s engine</p></header>\n",
        report.style(),
        report.verdict(),
        report.anomaly(),
        report.file(),
        TextView.scope(report.level(), report.history()),
        report.result().engine());
    report
        .result()
        .orderBy()
        .ifPresent(order -> page.add("<p class=\"note\">%s</p>\n", order.message()));
    Stream.concat(report.note().stream(), report.warnings().stream())
        .forEach(note -> page.add("<p class=\"note\">%s</p>\n", note));
    if (report.result().violation().isPresent()) {
      addViolation(page, report.orderName(), report.result().violation().get());
    } else if (report.result().holds()) {
      addOrder(page, report, report.result().order());
    } else {
      addUnknown(page, report, report.result());
    }
    return end(page);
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
      addViolation(page, report.orderName(), failure);
    }
  }

  private static void addOrder(Markup page, Report report, List<String> order) {
    Recording history = report.history();
    page.add(
        "<section><h2>A %s</h2><p class=\"aside\">%s</p><table>\n",
        report.orderName(),
        report.isSerial()
            ? "Run one at a time in this order, the transactions read what they were recorded to read."
            : "If the transactions commit in this order, no read misses a write that "
                + report.result().isolation()
                + " makes it see.");
    for (int i = 0; i < Math.min(order.size(), MOST_LISTED); i++) {
      Transaction transaction = history.transaction(history.find(order.get(i)));
      String operations =
          transaction.operations().stream()
              .map(NotationWriter::spell)
              .collect(Collectors.joining(" "));
      page.add(
          "<tr><td class=\"aside\">%d</td><th>%s</th><td><code>%s</code></td></tr>\n",
          i + 1, Literals.spell(transaction.id()), Markup.clip(operations, 200));
    }
    page.add("</table>");
    if (order.size() > MOST_LISTED) {
      page.add(
          "<details><summary>All %d ids, in order</summary><pre>%s</pre></details>",
          order.size(), order.stream().map(report::spell).collect(Collectors.joining("\n")));
    }
    page.add("</section>\n");
  }

  static void addViolation(Markup page, String orderName, Counterexample violation) {
    Recording core = Recording.of(violation.core());
    CoreGraph graph = new CoreGraph(violation);
    Map<Statement.Ordering, Integer> numbers = new HashMap<>();
    graph.edges.forEach(edge -> numbers.put(edge, numbers.size()));
    violation.hints().forEach(hint -> page.add("<p class=\"note\">%s</p>\n", hint));
    page.add(
        "<main><section><h2>Why no %s exists</h2><p class=\"aside\">a &lt; b: a must come before b. Point at a sentence, or move with Tab and the arrow keys, to see its evidence. Click or Enter pins it; Escape lets go.</p><ul id=\"argument\">\n",
        orderName);
    for (Statement step : violation.steps()) {
      Stream<String> edges =
          step.orderings().stream()
              .flatMap(
                  edge -> Stream.of("e" + numbers.get(edge), "t" + edge.from(), "t" + edge.to()));
      Stream<String> ops =
          step.evidence().stream()
              .flatMap(
                  at ->
                      Stream.of(
                          "o" + (core.firstOp(at.transaction()) + at.operation()),
                          "t" + at.transaction()));
      page.add(
          "<li class=\"%s\" tabindex=\"0\" style=\"--depth:%d\" data-links=\"%s\"><span class=\"number\">%s</span><span>%s</span></li>\n",
          step.role(),
          step.depth(),
          Stream.concat(edges, ops).distinct().collect(Collectors.joining(" ")),
          step.number() > 0 ? step.number() : "",
          step.text());
    }
    page.add("</ul></section><div id=\"evidence\">\n");
    if (graph.transactions.size() <= GraphPicture.MOST_TRANSACTIONS) {
      page.add(
          "<section><h2>Graph</h2>%s<p class=\"aside\"><b class=\"wr\">wr</b> reads from, <b class=\"rw\">rw</b> read before it was overwritten, <b class=\"ww\">ww</b> wrote earlier%s.</p></section>\n",
          GraphPicture.of(graph, core),
          graph.edges.stream().anyMatch(Statement.Ordering::isConditional)
              ? "; dashed edges hold in one case"
              : "");
    }
    addOperations(page, violation);
    if (core.size() <= MOST_LISTED) {
      page.add(
          "<section><h2>Sessions</h2>%s<p class=\"aside\">%s</p></section>\n",
          Timeline.of(core),
          Timeline.isTimed(core)
              ? "From start to end, in order but not to scale."
              : "In the order of each session; no times were recorded.");
    }
    page.add("</div></main>\n");
  }

  private static void addOperations(Markup page, Counterexample violation) {
    Recording core = Recording.of(violation.core());
    page.add(
        "<section><h2>Operations <span class=\"aside\">in a %score of %d %s%s</span></h2><table id=\"operations\">\n",
        violation.isMinimal() ? "minimal " : "",
        core.size(),
        core.size() == 1 ? "transaction" : "transactions",
        violation.isMinimal() ? "" : ", not minimal");
    for (int t = 0; t < core.size(); t++) {
      page.add("<tr><th data-link=\"t%d\">%s</th><td>", t, Literals.spell(core.id(t)));
      for (int op = core.firstOp(t); op < core.firstOp(t + 1); op++) {
        page.add(
            "<code class=\"op\" data-link=\"o%d\">%s</code> ",
            op, NotationWriter.spell(core.operation(op)));
      }
      String origin = core.transaction(t).origin().orElse("");
      page.add(
          "<b>%s</b></td><td class=\"aside origin\" title=\"%s\">%s</td></tr>\n",
          core.status(t) == Status.COMMITTED ? "" : core.status(t).name().toLowerCase(Locale.ROOT),
          origin,
          origin.substring(origin.lastIndexOf('/') + 1));
    }
    page.add("</table></section>\n");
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
