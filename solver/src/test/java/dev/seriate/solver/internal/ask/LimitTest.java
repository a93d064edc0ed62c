package dev.seriate.solver.internal.ask;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.solver.Audit;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.internal.json.ResultJson;
import dev.seriate.solver.internal.search.Checks;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LimitTest {
  private static final String STALE =
      """
      t1 [session=a, start=1, end=2]: w(x=1)
      t2 [session=b, start=3, end=4]: r(x=null)
      t3 [session=c, start=5, end=6]: w(y=1)
      """;

  private static Recording read(String text) {
    return Recording.of(
        new HistoryReader()
            .read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "h"));
  }

  /** Sees the strict level fail if it can, and then runs out of time. */
  private static Answer giveUp(Recording history) {
    Procedure stalling =
        task -> {
          if (history.hasTimes()
              && Checks.search(
                      history,
                      Isolation.SERIALIZABLE,
                      Level.STRICT,
                      Portfolio.LAZY,
                      true,
                      Budget.unlimited())
                  instanceof Outcome.Refuted refuted) {
            long before = task.budget().remainingNanos();
            task.notes().failures().put(Level.STRICT, refuted);
            assertThat(before - task.budget().remainingNanos())
                .as("held back")
                .isGreaterThanOrEqualTo(10_000_000_000L);
          }
          throw LimitReached.ofTime("time is up; " + Remedy.MORE_TIME.text());
        };
    return Checks.serial(
        history, Level.SERIALIZABLE, Settings.DEFAULT.withPortfolio(Checks.by(stalling)));
  }

  @Test
  void aStrongerViolationIsShrunkAndCanBeVerified() {
    Recording history = read(STALE);
    Answer finding = giveUp(history);
    assertThat(finding.stronger().history().size()).isEqualTo(2);
    Map<String, Object> json = ResultJson.tree(finding);
    assertThat(json)
        .containsEntry("verdict", "unknown")
        .containsEntry("valid", null)
        .containsEntry("failsLevel", "strict-serializable")
        .doesNotContainKey("core");
    Audit audit = new Seriate().verify(JsonTrees.write(json), history);
    assertThat(audit.accepted()).isFalse();
    assertThat(audit.message()).endsWith("not strict-serializable, which is confirmed");
  }

  @Test
  void aCoreThatNeedsNoStrongerLevelIsTheVerdict() {
    Answer finding =
        giveUp(
            read("t1 [start=1, end=4]: r(x=null) w(y=1)\nt2 [start=2, end=3]: r(y=null) w(x=1)\n"));
    assertThat(finding.isViolated()).isTrue();
  }

  @Test
  void onlyAdviceThatFitsIsGiven() {
    assertThat(topics(STALE)).containsExactly("More time");
    assertThat(topics("t1: w(x=1)\nt2: r(x=1)\n")).containsExactly("Times", "More time");
    assertThat(topics("t1: w(x=1)\nt2: w(x=1)\nt3: r(x=1)\n"))
        .containsExactly("Unique values", "Times", "More time");
  }

  private static List<String> topics(String history) {
    return (giveUp(read(history)))
        .advice().stream().map(advice -> advice.substring(0, advice.indexOf(':'))).toList();
  }
}
