package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OrderByTest {
  private static final String STALE =
      """
      {"id":"a","session":1,"at":1,"ops":[["w","x",1]]}
      {"id":"b","session":2,"at":2,"ops":[["w","x",2]]}
      {"id":"c","session":3,"at":2,"ops":[["r","x",1]]}
      """;

  private static Cli check(String history, String field) {
    return Cli.withInput(history, "check", "--json", "--order-by", field, "-");
  }

  @Test
  void theFirstBrokenReadIsNamedAndTheVerdictStays(@TempDir Path folder) throws IOException {
    Path page = folder.resolve("page.html");
    Cli run = Cli.withInput(STALE, "check", "--order-by", "at", "--html", page, "-");
    String words = "c read x = 1, but in that order it would see 2, which b wrote.";
    assertThat(run.status()).isZero();
    assertThat(run.err()).isEmpty();
    assertThat(run.out()).contains(words);
    assertThat(Files.readString(page)).contains(words);
    assertThat(check(STALE, "at").out()).contains("\"transaction\":\"c\",\"read\":[\"r\",\"x\",1]");
  }

  @Test
  void anUnknownWriterStandsWhereItsNumberPutsIt() {
    Path file = Cli.file("cli/src/test/resources/cases/reports/order-by-unknown.jsonl");
    assertThat(Cli.run("check", "--isolation", "read-committed", "--order-by", "ts", file).out())
        .contains("\"ts\" is valid", "t1 < t2");
  }

  @Test
  void aSessionCanBreakIt() {
    String history =
        "{\"id\":\"a\",\"session\":1,\"ts\":2,\"ops\":[]}\n{\"id\":\"b\",\"session\":1,\"ts\":1,\"ops\":[]}\n";
    assertThat(Cli.withInput(history, "check", "--level", "session", "--order-by", "ts", "-").out())
        .contains("is not valid: a precedes b in session 1");
  }

  @Test
  void jepsenDecimalsAreExactAndAReaderWithoutOneIsFittedIn() {
    String edn =
        """
        {:type :ok :process 0 :value [[:w :x 2]] :commitTs 1580000000000000000.0000000002M}
        {:type :ok :process 1 :value [[:w :x 1]] :commitTs 1580000000000000000.0000000001}
        {:type :ok :process 2 :value [[:r :x 1]] :commitTs nil}
        {:type :fail :process 3 :value [[:w :x 3]] :commitTs :none}
        """;
    assertThat(check(edn, ":commitTs").json()).containsEntry("order", List.of("1", "2", "0"));
    String json =
        """
        {"type":"ok","process":0,"value":[["w","x",2]],"ts":99999999999999999999,"time":1}
        {"type":"ok","process":1,"value":[["w","x",1]],"ts":99999999999999999998,"time":2}
        """;
    assertThat(check(json, "ts").json()).containsEntry("order", List.of("1", "0"));
    assertThat(check(json, "time").json()).containsEntry("order", List.of("0", "1"));
  }

  @Test
  void aCoreKeepsTheHarnesssFieldsButNotInPlaceOfTheFormats() {
    String edn =
        """
        {:type :invoke :process 0 :value [[:r :x nil]] :node "n1"}
        {:type :ok :process 0 :value [[:r :x 1]] :status 200 :xid 7}
        """;
    assertThat(Cli.withInput(edn, "check", "--json", "-").out())
        .contains("\"node\":\"n1\",\"xid\":7")
        .doesNotContain("\"status\"");
  }

  @Test
  void aFieldWithoutNumbersIsBadInput() {
    Cli missing = check(STALE, "ts");
    assertThat(missing.status()).isEqualTo(2);
    assertThat(missing.err()).contains("standard input:1", "the fields are \"at\"");
    assertThat(missing.json())
        .containsEntry("valid", null)
        .containsEntry("isolation", "serializable");
    assertThat(check(STALE.replace("\"at\":2", "\"at\":\"2\""), "at").err())
        .contains("standard input:2", "found \"2\"");
    assertThat(check("t1: w(x)\n", "ts").err()).contains("this history has no fields");
  }

  @Test
  void everyResultSaysWhetherItIsValid() {
    assertThat(check(STALE, "at").json())
        .containsEntry("valid", true)
        .containsEntry("isolation", "serializable");
    assertThat(Cli.withInput("t1: r(x=1)\n", "check", "--json", "-").json())
        .containsEntry("valid", false);
    assertThat(Cli.withInput(STALE, "check", "--json", "--timeout", "1e-9", "-").json())
        .containsEntry("valid", null);
  }

  @Test
  void theOrderIsJudgedByTheIsolation() {
    String history = STALE.replace("\"session\":3", "\"session\":2");
    assertThat(
            Cli.withInput(history, "check", "--isolation", "snapshot", "--order-by", "at", "-")
                .out())
        .contains("is valid.", "a < b < c");
    assertThat(
            Cli.withInput(
                    history,
                    "check",
                    "--json",
                    "--isolation",
                    "snapshot",
                    "--level",
                    "session",
                    "--order-by",
                    "at",
                    "-")
                .out())
        .contains(
            "c read x = 1, but it must see the later write of b",
            "\"transaction\":\"c\",\"read\":[\"r\",\"x\",1]",
            "\"verdict\":\"holds\"");
  }
}
