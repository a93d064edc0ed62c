package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the text and the page claim about a violation. */
class HeadlineTest {
  private static final String STALE =
      """
      {"id": "t1", "session": "a", "start": 1, "end": 2, "ops": [["w", "x", 1]]}
      {"id": "t2", "session": "%s", "start": 3, "end": 4, "ops": [["r", "x", null]]}
      """;

  @ParameterizedTest
  @CsvSource({
    "b, serializable, not strict serializable",
    "a, serializable, not strong-session serializable",
    "b, snapshot, snapshot isolation is violated with real-time order"
  })
  void theHeadlineNamesTheLevelThatTheCoreNeeds(String session, String isolation, String headline) {
    assertThat(
            Cli.withInput(
                    STALE.formatted(session),
                    "check",
                    "--isolation",
                    isolation,
                    "--level",
                    "strict",
                    "--html",
                    "-",
                    "-")
                .out())
        .startsWith("-: " + headline + " (")
        .contains(">" + headline + "</span>");
  }

  @Test
  void allListsEachKindWithAnExample() {
    String history = "t1: r(x=null) w(y=1)\nt2: r(y=null) w(x=1)\nt3: r(z=7)\n";
    assertThat(Cli.withInput(history, "check", "-").out()).doesNotContain("lower bounds");
    assertThat(Cli.withInput(history, "check", "--all", "--html", "-", "-").out())
        .containsSubsequence(
            "Anomaly: read of an unwritten value",
            "Counts are lower bounds",
            "  write skew (G2-item): at least 1\n",
            "Anomaly: write skew",
            "<section id=\"kinds\">",
            "Counts are lower bounds",
            "write skew (G2-item): at least 1");
  }
}
