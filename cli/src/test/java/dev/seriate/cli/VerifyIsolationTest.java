package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.solver.Seriate;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.RandomHistories;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyIsolationTest {
  /** The reader must take x from a, although c left the same value later. */
  private static final String REPEATED =
      "a: w(x=1) w(y=1)\nb: r(x=1) w(x=2) w(y=2)\nc: r(x=2) w(x=1)\nd: r(x=1) r(y=1)\n";

  @TempDir Path folder;

  private Cli verify(String history, String option, String content, Object... more)
      throws IOException {
    Path file = Files.writeString(folder.resolve("given"), content);
    return Cli.withInput(
        history,
        Stream.concat(Stream.of("verify", "--json", option, file, "-"), Stream.of(more)).toArray());
  }

  private static String check(String history, Isolation isolation) {
    return Cli.withInput(history, "check", "--json", "--isolation", isolation, "-").out();
  }

  private static String text(History history) throws IOException {
    StringWriter json = new StringWriter();
    NativeWriter.write(history, json);
    return json.toString();
  }

  @Test
  @Tag("slow")
  void everyResultVerifiesAndHoldsOnlyWhereItIsTrue() throws IOException {
    for (int seed = 0; seed < 210; seed++) {
      History history =
          seed % 2 == 0 ? RandomHistories.any(seed, 5) : RandomHistories.tangled(seed, 5);
      Isolation isolation = Isolation.values()[seed % 7];
      Isolation other = Isolation.values()[seed / 7 % 7];
      Level level = Level.values()[seed % 3];
      Cli result =
          Cli.withInput(
              text(history), "check", "--json", "--isolation", isolation, "--level", level, "-");
      Cli own = verify(text(history), "--result", result.out());
      assertThat(own.status()).as("seed %d: %s%s", seed, result.out(), own.out()).isZero();
      assertThat(own.json())
          .containsEntry("isolation", isolation.toString())
          .containsEntry("valid", result.status() == 0);
      Cli asked = verify(text(history), "--result", result.out(), "--isolation", other);
      boolean follows =
          result.status() == 0 ? isolation.includes(other) : other.includes(isolation);
      assertThat(asked.status()).as("seed %d: %s", seed, asked.out()).isBetween(0, follows ? 0 : 1);
      if (asked.status() == 0) {
        assertThat(asked.json())
            .as("seed %d", seed)
            .containsEntry("valid", IsolationOracle.holds(history, other, level));
      }
    }
  }

  private void assertRejected(String history, String result, String field, Object value)
      throws IOException {
    Map<String, Object> changed = JsonTrees.parseObject(result);
    assertThat(verify(history, "--result", result).status()).isZero();
    changed.put(field, value);
    assertThat(verify(history, "--result", JsonTrees.write(changed)).status())
        .as("%s = %s", field, value)
        .isEqualTo(1);
  }

  @Test
  void tamperingWithAWitnessIsRejected() throws IOException {
    String result = verify(REPEATED, "--order", "a\nb\nc\nd\n", "--isolation", "snapshot").out();
    assertThat(result).contains("\"sources\":[[\"d\",0,\"a\"]]");
    for (Object sources :
        List.of(
            List.of(),
            "none",
            List.of(List.of("d", 0, "c")),
            List.of(List.of("d", 0, "b")),
            List.of(List.of("d", 2, "a")),
            List.of(List.of("d", 0, "a"), List.of("a", 0, "a")),
            List.of(List.of("d", 0, "e")),
            List.of(List.of("d", 0)))) {
      assertRejected(REPEATED, result, "sources", sources);
    }
    assertRejected(REPEATED, result, "order", List.of("b", "a", "c", "d"));
    assertRejected(REPEATED, result, "order", List.of("a", "b", "c"));
    assertRejected(REPEATED, result, "isolation", "serializable");
    assertRejected(REPEATED, result, "isolation", "eventual");
    assertRejected(REPEATED, result, "verdict", "serializable");
    assertRejected(
        IsolationOptionTest.LOST,
        check(IsolationOptionTest.LOST, Isolation.PREFIX),
        "isolation",
        "snapshot");
  }

  @Test
  void tamperingWithAViolationIsRejected() throws IOException {
    String lost = IsolationOptionTest.LOST;
    String result = check(lost, Isolation.SNAPSHOT);
    assertRejected(lost, result, "isolation", "prefix");
    assertRejected(lost, result, "confirmedAt", "prefix");
    assertRejected(lost, result, "confirmedAt", "serializable");
    assertRejected(lost, result, "certificate", null);
    assertRejected(lost, result, "certificate", Map.of("by", "enumeration"));
    assertRejected(
        lost,
        result,
        "certificate",
        JsonTrees.parseObject(check(lost, Isolation.SERIALIZABLE).replace("\"t1\"", "\"t2\""))
            .get("certificate"));
  }

  @Test
  @Tag("slow")
  void anOrderIsAcceptedExactlyWhenSomeSourcesFit() throws IOException {
    Set<Integer> statuses = new HashSet<>();
    for (int seed = 0; seed < 600; seed++) {
      History history =
          seed % 2 == 0 ? RandomHistories.any(seed, 5) : RandomHistories.tangled(seed, 5);
      Isolation isolation = Isolation.values()[seed / 2 % 6];
      Level level = Level.values()[seed / 12 % 3];
      List<String> order =
          new Seriate().withLevel(level).check(history, Isolation.READ_COMMITTED).order();
      if (!order.isEmpty()) {
        Cli run =
            verify(
                text(history),
                "--order",
                String.join("\n", order),
                "--isolation",
                isolation,
                "--level",
                level);
        assertThat(run.status())
            .as("seed %d: %s", seed, run.out())
            .isEqualTo(IsolationOracle.holdsIn(history, isolation, level, order) ? 0 : 1);
        assertThat(verify(text(history), "--result", run.out()).status() == 0)
            .isEqualTo(run.status() == 0);
        statuses.add(run.status());
      }
    }
    assertThat(statuses).hasSize(2);
  }

  @Test
  void atCausalOneReadersSourceMayDependOnAnothers() throws IOException {
    // If c took x from b, then d would have to see b's y.
    String history = "a: w(x=1)\nb: w(x=1) w(y=1)\nc: r(x=1) w(z=1)\nd: r(z=1) r(y=null)\n";
    assertThat(verify(history, "--order", "a\nb\nc\nd", "--isolation", "causal").out())
        .contains("\"sources\":[[\"c\",0,\"a\"]]");
    assertThat(
            verify(
                    history.replace("a: w(x=1)", "a: w(x=1) w(y=2)"),
                    "--order",
                    "a\nb\nc\nd",
                    "--isolation",
                    "causal")
                .json())
        .containsEntry("accepted", false)
        .containsEntry("involved", List.of("d"));
  }

  @Test
  void aPartialOrderIsJudgedOnlyWhereThatIsCertain() throws IOException {
    String history = IsolationOptionTest.SKEW + "t3: w(z=1)";
    assertThat(verify(history, "--order", "t1 < t2\nt2 < t3", "--isolation", "snapshot").status())
        .isZero();
    assertThat(verify(history, "--order", "t1 < t2 < t1", "--isolation", "snapshot").status())
        .isEqualTo(1);
    assertThat(
            verify(
                    "a: w(x=1)\nb: r(x=1)\nc: r(x=1)",
                    "--order",
                    "a < b\na < c",
                    "--isolation",
                    "prefix")
                .status())
        .isZero();
    Cli open = verify(history, "--order", "t1 < t2", "--isolation", "snapshot");
    assertThat(open.status()).isEqualTo(2);
    assertThat(open.err()).contains("give a total commit order");
  }

  @Test
  void aTraceIsJudgedByItsProtocolAndItsHistoryByTheIsolation() {
    String trace =
        """
        {"id":"a","ts":1,"ops":[["r","x",null],["w","y",1]]}
        {"id":"b","ts":2,"ops":[["r","y",null],["w","x",1]]}
        """;
    Object[] line = {"verify", "--json", "--protocol", "mvto", "--isolation", "snapshot", "-"};
    assertThat(Cli.withInput(trace, line).json())
        .containsEntry("accepted", false)
        .containsEntry("verdict", "holds");
    assertThat(Cli.withInput(trace.replace("\"y\",null", "\"y\",1"), line).json())
        .containsEntry("accepted", true)
        .containsEntry("verdict", "holds")
        .containsEntry("isolation", "snapshot");
  }
}
