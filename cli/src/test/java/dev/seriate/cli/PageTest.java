package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageTest {
  private static final char TAB = '\uE004';
  private static final char ENTER = '\uE007';
  private static final char ESCAPE = '\uE00C';
  private static final char DOWN = '\uE015';

  @TempDir Path folder;

  private Path page(String history) {
    Path page = folder.resolve("page" + history.length() + ".html");
    assertThat(Cli.withInput(history, "check", "--html", page, "-").status()).isLessThan(2);
    return page;
  }

  @Test
  void theArgumentIsLinkedToItsEvidenceAndTextStaysText() throws Exception {
    String key = "\"</script><b>'&amp;\\\"\"";
    try (Browser browser = new Browser(folder.resolve("profile"))) {
      browser.open(
          page("\"<i>\" [session=\"<u>\"]: w(" + key + "=1) r(y=1)\nt2: w(y=1) r(" + key + "=1)"));
      assertThat(browser.texts("h1"))
          .singleElement()
          .asString()
          .startsWith("not serializable")
          .contains("G1c");
      assertThat(browser.texts(".op")).startsWith("w(" + key + "=1)");
      assertThat(browser.texts(".who")).contains("session \"<u>\"");
      assertThat(browser.texts("i, u, .op b, li b, script ~ script, [src], [href]")).isEmpty();

      browser.press(TAB);
      assertThat(browser.texts(".op.lit")).containsExactly("w(" + key + "=1)", "r(" + key + "=1)");
      browser.press(DOWN);
      browser.press(ENTER);
      assertThat(browser.texts(".edge.lit text")).containsExactly("wr(y)");
      assertThat(browser.texts("li.pinned .number")).containsExactly("2");
      browser.press(ESCAPE);
      assertThat(browser.texts(".lit")).isEmpty();

      browser.pointAt("li.conclusion");
      assertThat(browser.texts(".edge.cycle.lit path")).hasSize(2);
      browser.pointAt(".op");
      assertThat(browser.texts("li.lit .number")).containsExactly("1");

      browser.open(page(Files.readString(Cli.file("examples/case-split.txt"))));
      assertThat(browser.texts("li.case")).hasSize(2);
    }
  }

  private static final String OVERLAPS =
"""
const boxes = [...document.querySelectorAll("#graph text")].map(e => e.getBoundingClientRect());
return boxes.filter((a, i) => boxes.slice(0, i).some(b =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)).length
""";

  @Test
  void aNarrowPageFoldsItsCoreAndKeepsLabelsApart() throws Exception {
    String id = "0f8fad5b-d9cb-469f-a165-70867728950";
    StringBuilder lists = new StringBuilder();
    IntStream.rangeClosed(1, 12).forEach(t -> lists.append("t" + t + ": append(cart=" + t + ")\n"));
    lists.append("\"" + id + "a\": append(cart=13) append(inbox=1)\n");
    lists.append("\"" + id + "b\": r(inbox=[]) r(cart=[1,2,3,4,5,6,7,8,9,10,11,12,13])\n");
    try (Browser browser = new Browser(folder.resolve("profile"))) {
      browser.setWidth(400);
      for (String history :
          List.of(Files.readString(Cli.file("examples/case-split.txt")), lists.toString())) {
        browser.open(page(history));
        assertThat(browser.evaluate("return document.documentElement.scrollWidth <= 400"))
            .isEqualTo(true);
        assertThat(browser.texts("#graph text")).isNotEmpty();
        assertThat(browser.evaluate(OVERLAPS)).hasToString("0");
        assertThat(browser.texts(".lane")).isEmpty();
      }
      assertThat(browser.texts("#operations th"))
          .hasSize(2)
          .isEqualTo(browser.texts("#aliases dt"));
      assertThat(browser.texts("#aliases dd")).allMatch(full -> full.contains(id));
      assertThat(browser.texts(".fold summary")).containsExactly("12 earlier appenders of cart");
      assertThat(browser.texts("#meaning strong"))
          .singleElement()
          .asString()
          .contains("allows this core");
      assertThat(browser.texts("#rules strong")).contains("C-rule", "V-rule");
    }
    assertThat(Cli.withInput(lists.toString(), "check", "--dot", "-", "-").out())
        .contains("[label=\"12 earlier appenders of cart\"", "penwidth")
        .doesNotContain("n0 [");
  }

  @Test
  void aLongCycleIsFoldedOnThePageAndInTheGraph() throws IOException {
    String ring =
        IntStream.range(0, 60)
            .mapToObj(t -> "a%d: r(k%d=null) w(k%d=1)\n".formatted(t, t, (t + 1) % 60))
            .collect(Collectors.joining());
    assertThat(Files.readString(page(ring)))
        .containsSubsequence(
            "50 more steps", "</details>", "class=\"conclusion\"", " others</text>");
    assertThat(
            Cli.withInput(ring, "check", "--dot", "-", "-")
                .out()
                .lines()
                .filter(line -> line.contains(" -> ")))
        .hasSizeLessThan(20)
        .anyMatch(line -> line.contains("-> fold0"))
        .anyMatch(line -> line.contains("fold0 ->"));
  }

  @Test
  void theCommandIsQuotedForAShell() throws IOException {
    Path history = Files.writeString(folder.resolve("it's $a <b>.txt"), "t1: r(x=1)");
    assertThat(Cli.run("check", "--html", "-", history).out())
        .contains(
            "seriate check --html - &#39;" + folder,
            "it&#39;\\&#39;&#39;s $a &lt;b&gt;.txt&#39;</pre>");
  }

  @Test
  void theOrderOfAHundredThousandTakesFewElements() throws IOException {
    String html =
        Files.readString(
            page(
                IntStream.range(0, 100_000)
                    .mapToObj(t -> t + ": w(x)\n")
                    .collect(Collectors.joining())));
    assertThat(html.chars().filter(c -> c == '<').count()).isLessThan(3000);
    assertThat(html.contains("\n99999<")).isTrue();
  }
}
