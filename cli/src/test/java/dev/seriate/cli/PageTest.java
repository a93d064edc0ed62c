package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
      assertThat(browser.texts("h1")).containsExactly("not serializable G1c");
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
      assertThat(browser.texts(".edge.lit")).hasSize(2);
      browser.pointAt(".op");
      assertThat(browser.texts("li.lit .number")).containsExactly("1");

      browser.open(page(Files.readString(Cli.file("examples/case-split.txt"))));
      assertThat(browser.texts("li.case")).hasSize(2);
    }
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
