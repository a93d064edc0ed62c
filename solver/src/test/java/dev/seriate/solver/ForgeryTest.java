package dev.seriate.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.RandomHistories;
import dev.seriate.testing.ScanHistories;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Results that were written to deceive {@link Seriate#verify}. */
class ForgeryTest {
  private static final History STALE =
      History.builder()
          .transaction("w")
          .start(0)
          .end(10)
          .write("x", 1)
          .transaction("r")
          .start(50)
          .end(60)
          .read("x", null)
          .build();

  /** Returns an operation on the same key with another kind, or with a list for a register. */
  private static Stream<List<Object>> retellings(List<?> op) {
    Object key = op.get(1);
    Object value = op.size() > 2 ? op.get(2) : null;
    if (op.get(0).equals("scan")) {
      return ((List<?>) value)
          .stream().map(row -> Arrays.asList("r", ((List<?>) row).get(0), ((List<?>) row).get(1)));
    }
    Map<String, Object> only = Map.of("keys", List.of(key, key));
    return Stream.of(
        Arrays.asList("r", key, value),
        Arrays.asList("w", key, value),
        Arrays.asList("append", key, value),
        List.of("delete", key),
        Arrays.asList("r", key, null),
        List.of("r", key, List.of()),
        Arrays.asList("r", key, Arrays.asList(value)),
        List.of("scan", only, List.of()),
        List.of("scan", only, List.of(Arrays.asList(key, value == null ? List.of() : value))));
  }

  @Test
  void noChangeOfAnOperationsKindOrAKeysTypeMakesAViolation() {
    int forged = 0;
    for (long seed = 0; seed < 240; seed++) {
      History history =
          seed % 3 == 0
              ? ScanHistories.any(seed, 3)
              : seed % 3 == 1 ? RandomHistories.ofLists(seed, 3) : RandomHistories.any(seed, 3);
      if (!IsolationOracle.holds(history, Isolation.SERIALIZABLE, Level.SERIALIZABLE)) {
        continue;
      }
      List<Map<String, Object>> core =
          history.transactions().stream()
              .<Map<String, Object>>map(
                  t -> JsonTrees.parseObject(JsonTrees.write(NativeWriter.tree(t))))
              .toList();
      for (Map<String, Object> transaction : core) {
        List<?> ops = (List<?>) transaction.get("ops");
        for (int i = 0; i < ops.size(); i++) {
          for (List<Object> other : retellings((List<?>) ops.get(i)).toList()) {
            List<Object> changed = new ArrayList<>(ops);
            changed.set(i, other);
            transaction.put("ops", changed);
            // Enumeration finds whatever violation the retelling has made.
            String result =
                JsonTrees.write(
                    Map.of(
                        "verdict",
                        "not-serializable",
                        "core",
                        core,
                        "confirmedBy",
                        "enumeration",
                        "certificate",
                        Map.of("by", "enumeration")));
            assertThat(new Seriate().verify(result, history).accepted())
                .as("seed %d: %s", seed, result)
                .isFalse();
            forged++;
          }
        }
        transaction.put("ops", ops);
      }
    }
    assertThat(forged).isGreaterThan(2000);
  }

  @Test
  void aListRetoldAsARow() {
    History history =
        History.builder()
            .transaction("a")
            .read("l", List.of())
            .transaction("b")
            .read("l", List.of())
            .append("l", 1)
            .build();
    String result =
        """
        {"verdict":"not-serializable","level":"serializable","confirmedBy":"argument",
         "core":[{"id":"a","ops":[["scan",{"keys":["l","l"]},[["l",[]]]]]},{"id":"b","ops":[["r","l",null]]}],
         "certificate":{"by":"argument","steps":[],"rule":"misread","reads":[["b",0]],"of":[],"because":[],"cases":[]}}""";

    assertThat(new Seriate().verify(result, history).message()).contains("no true sub-history");
  }

  @Test
  void anOrderShowsTheSkewThatItNamed() {
    Seriate strict = new Seriate().withLevel(Level.STRICT);
    String lenient = strict.check(STALE.withClockSkew(Duration.ofNanos(100))).toJson();

    Audit audit = strict.verify(lenient, STALE);
    assertThat(audit.accepted()).isTrue();
    assertThat(audit.clockSkew()).isEqualTo(Duration.ofNanos(100));
    assertThat(strict.verify(lenient, STALE.withClockSkew(Duration.ofNanos(1))).accepted())
        .isFalse();
  }

  @Test
  void aViolationMustHoldAtTheSkewThatTheFileDeclares() {
    String lines =
        """
        {"id":"w","start":0,"end":10,"ops":[["w","x",1]]}
        {"id":"r","start":50,"end":60,"ops":[["r","x",null]]}
        """;
    String violation = new Seriate().withLevel(Level.STRICT).check(STALE).toJson();

    for (int skew : new int[] {39, 40}) {
      History declaring =
          new HistoryReader()
              .read(
                  new ByteArrayInputStream(
                      ("{\"clockSkew\":\"" + skew + "ns\"}\n" + lines)
                          .getBytes(StandardCharsets.UTF_8)),
                  "h");
      Audit audit = new Seriate().verify(violation, declaring);
      assertThat(audit.accepted()).isEqualTo(skew < 40);
      assertThat(audit.clockSkew()).isEqualTo(Duration.ofNanos(skew));
    }
  }
}
