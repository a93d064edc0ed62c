package dev.seriate.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.HistoryReader;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

class CheckIsolationTest {
  @TempDir Path folder;

  /** Users' tests, of which most must fail. Only the tests below run them. */
  @EnabledIf("isAsked")
  @CheckIsolation
  static class Examples {
    static boolean isAsked(ExtensionContext context) {
      return context.getConfigurationParameter("seriate.folder").isPresent();
    }

    @Test
    void skew(Recorder recorder) {
      Recorder.Transaction a = recorder.begin("alice leaves");
      Recorder.Transaction b = recorder.begin("bob leaves");
      a.read("bob", null);
      b.read("alice", null);
      a.write("alice", "off");
      b.write("bob", "off");
      a.commit(() -> {});
      b.commit(() -> {});
    }

    @Test
    @CheckIsolation(value = Isolation.SNAPSHOT, level = Level.STRICT)
    void allowedSkew(Recorder recorder) {
      skew(recorder);
    }

    @Test
    void nothing(Recorder recorder) {}

    @Test
    void onlyAborts(Recorder recorder) {
      recorder.begin().end(Status.ABORTED, new IOException("disk 7 is full"));
    }

    @Test
    void onlyReads(Recorder recorder) {
      recorder.begin().commit(() -> {});
    }

    @Test
    void oneAtATime(Recorder recorder) {
      Recorder.Transaction t = recorder.begin();
      t.write("x", 1);
      t.commit(() -> {});
    }
  }

  private TestExecutionResult run(String method) {
    return EngineTestKit.engine("junit-jupiter")
        .configurationParameter("seriate.folder", folder.toString())
        .selectors(DiscoverySelectors.selectMethod(Examples.class, method, Recorder.class))
        .execute()
        .testEvents()
        .finished()
        .list()
        .get(0)
        .getRequiredPayload(TestExecutionResult.class);
  }

  @Test
  void aViolationFailsWithItsExplanationAndNamesBothFiles() {
    Path saved = folder.resolve(Examples.class.getName());
    assertThat(run("skew").getThrowable().orElseThrow())
        .hasMessageContainingAll(
            "write skew", "alice leaves", saved.resolve("skew.jsonl").toString(), "skew.html");
    assertThat(saved.resolve("skew.html")).content().contains("write skew");
    assertThat(new HistoryReader().read(saved.resolve("skew.jsonl")).committed()).isEqualTo(2);
  }

  @Test
  void aMethodsOwnIsolationCounts() {
    assertThat(run("allowedSkew").getStatus()).isEqualTo(TestExecutionResult.Status.SUCCESSFUL);
  }

  @ParameterizedTest
  @CsvSource({
    "nothing, no transaction was recorded",
    "onlyAborts, 1 × IOException: disk N is full",
    "onlyReads, no write committed",
    "oneAtATime, no two transactions overlapped"
  })
  void aRunThatTestedNothingFails(String method, String says) {
    assertThat(run(method).getThrowable().orElseThrow()).hasMessageContaining(says);
  }
}
