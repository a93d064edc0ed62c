package dev.seriate.report.internal;

import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Controls;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Results as Markdown to paste into an issue, as JUnit's XML for CI, and as a plain page. */
public final class Findings {
  /** How a result counts in CI. */
  public enum Kind {
    PASSED,
    FAILED,
    UNKNOWN,
    ERROR
  }

  /**
   * One result.
   *
   * @param database the product, its version and the setting, or nothing
   * @param text as a terminal shows it, the verdict first
   */
  public record Finding(String name, String database, Kind kind, String text) {
    String headline() {
      return text.lines().findFirst().orElse("");
    }
  }

  private Findings() {}

  public static String markdown(List<Finding> findings, Invocation invocation) {
    StringBuilder text = new StringBuilder();
    for (Finding finding : findings) {
      text.append("### ").append(code(finding.headline())).append("\n\n");
      text.append(
          finding.database.isEmpty() ? "" : "Recorded from " + code(finding.database) + ".\n\n");
      String rest = finding.text.lines().skip(1).collect(Collectors.joining("\n"));
      text.append(rest.isBlank() ? "" : fenced(rest));
    }
    return text + madeBy(invocation);
  }

  static String madeBy(Invocation invocation) {
    return "Made by Seriate "
        + invocation.version()
        + ", with "
        + code(invocation.command())
        + ".\n";
  }

  /** Users' text stands only in code, between more backticks than it has in a row. */
  static String code(String text) {
    String ticks = "`".repeat(longestTicks(text) + 1);
    return ticks + " " + Literals.printable(text) + " " + ticks;
  }

  static String fenced(String text) {
    String ticks = "`".repeat(Math.max(3, longestTicks(text) + 1));
    return ticks + "text\n" + Controls.escapeWithinLines(text) + "\n" + ticks + "\n\n";
  }

  private static int longestTicks(String text) {
    return Pattern.compile("`+")
        .matcher(text)
        .results()
        .mapToInt(run -> run.group().length())
        .max()
        .orElse(0);
  }

  /** An unknown is an error and not a skipped test, since CI would let that pass. */
  public static String junit(List<Finding> findings, Invocation invocation) {
    long failures = findings.stream().filter(finding -> finding.kind == Kind.FAILED).count();
    long errors =
        findings.stream().filter(finding -> finding.kind != Kind.PASSED).count() - failures;
    Markup xml =
        new Markup()
            .add(
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite name=\"seriate\" tests=\"%d\" failures=\"%d\" errors=\"%d\">\n<properties>\n",
                findings.size(), failures, errors);
    String property = "<property name=\"%s\" value=\"%s\"/>\n";
    xml.add(property, "seriate", invocation.version())
        .add(property, "command", invocation.command());
    findings.stream()
        .map(Finding::database)
        .filter(name -> !name.isEmpty())
        .distinct()
        .forEach(name -> xml.add(property, "database", name));
    xml.add("</properties>\n");
    for (Finding finding : findings) {
      xml.add(
          "<testcase classname=\"%s\" name=\"%s\">",
          finding.database.isEmpty() ? "seriate" : finding.database, finding.name);
      if (finding.kind == Kind.PASSED) {
        xml.add("<system-out>%s</system-out>", Markup.lines(finding.text));
      } else {
        xml.add(
            "<%1$s message=\"%2$s\">%3$s</%1$s>",
            finding.kind == Kind.FAILED ? "failure" : "error",
            finding.headline(),
            Markup.lines(finding.text));
      }
      xml.add("</testcase>\n");
    }
    // XML has no way to spell these two.
    return xml.add("</testsuite>\n")
        .toString()
        .replace((char) 0xFFFE, '?')
        .replace((char) 0xFFFF, '?');
  }

  public static String html(Finding finding, Invocation invocation) {
    return HtmlView.end(
        HtmlView.begin(finding.headline())
            .add(
                "<header><h1>%s</h1></header>\n<section><pre>%s</pre></section>\n",
                finding.headline(), Markup.lines(finding.text)),
        invocation);
  }
}
