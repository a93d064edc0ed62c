package dev.seriate.benchmarks;

import static dev.seriate.benchmarks.AblationSuite.Verdict.HOLDS;
import static dev.seriate.benchmarks.AblationSuite.Verdict.UNKNOWN;
import static dev.seriate.benchmarks.AblationSuite.Verdict.VIOLATED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import java.util.List;
import org.junit.jupiter.api.Test;

class AblationSuiteTest {
  private static final List<String> ENTRIES = List.of("idle", "quick", "slow");

  private final AblationSuite.Options options = new AblationSuite.Options();

  /** Checks some histories with a portfolio whose entries give these verdicts. */
  private String table(int histories, AblationSuite.Verdict... verdicts) {
    AblationSuite suite =
        new AblationSuite(
            options,
            ENTRIES,
            (history, isolation, level, tuning) -> {
              for (int i = 0; i < verdicts.length; i++) {
                if (tuning.allows(ENTRIES.get(i)) && verdicts[i] != UNKNOWN) {
                  tuning.decidedBy(ENTRIES.get(i));
                  return verdicts[i];
                }
              }
              return UNKNOWN;
            });
    AblationCases.Ask ask = new AblationCases.Ask(Isolation.SNAPSHOT, Level.SERIALIZABLE);
    for (int i = 0; i < histories; i++) {
      suite.add(new AblationCases.Case("h", () -> History.builder().build(), List.of(ask)));
    }
    return suite.table().csv();
  }

  @Test
  void anEntryIsTriedOnlyWhereItTookATurn() {
    assertThat(table(2, UNKNOWN, HOLDS, HOLDS))
        .contains("idle,2,0,2,0,", "quick,2,2,2,0,", "slow,0,0,0,0,");
  }

  @Test
  void anEntryThatIsClearlyNeededIsNotTriedFurther() {
    assertThat(table(5, UNKNOWN, HOLDS))
        .contains("idle,5,0,5,0,", "quick,5,5,2,2,", "\"h, snapshot, plain\"");
  }

  @Test
  void entriesThatCoverForEachOtherAreLostTogether() {
    options.off = List.of("quick", "slow");
    assertThat(table(1, UNKNOWN, HOLDS, HOLDS)).contains("quick + slow,1,1,1,1,");
    options.off = List.of("quick");
    assertThat(table(1, UNKNOWN, HOLDS, HOLDS)).contains("quick,1,1,1,0,", "slow,1,1,1,1,");
  }

  @Test
  void aCheckThatIsUnknownWithEverythingOnIsSkipped() {
    assertThat(table(1, UNKNOWN)).contains("idle,0,0,0,0,");
  }

  @Test
  void anotherVerdictStopsTheSuite() {
    assertThatThrownBy(() -> table(1, UNKNOWN, HOLDS, VIOLATED))
        .hasMessage("h, snapshot, plain: expected HOLDS, found VIOLATED without [quick]");
  }

  @Test
  void aMisspeltEntryIsRefused() {
    options.off = List.of("quik");
    assertThatThrownBy(() -> table(0)).hasMessageContaining("found quik");
  }
}
