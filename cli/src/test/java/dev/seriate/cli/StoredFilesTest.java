package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.internal.model.JsonTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a release wrote still opens, and still means the same. */
class StoredFilesTest {
  static List<Path> histories() throws IOException {
    return Releases.files("{histories,traces}/*");
  }

  static List<Path> traces() throws IOException {
    return Releases.files("traces/*.jsonl");
  }

  static List<Path> results() throws IOException {
    return Releases.files("results/*.json");
  }

  @ParameterizedTest
  @MethodSource("histories")
  void aHistoryOpensWhole(Path file) throws IOException {
    History history = new HistoryReader().read(file);
    assertThat(history.transactions()).isNotEmpty();
    assertThat(history.warnings()).isEmpty();

    boolean typed = file.toString().endsWith(".txt");
    Cli export = Cli.run("export", "--to", typed ? "text" : "jsonl", file);
    assertThat(export.status()).as(export.err()).isZero();
    assertThat(export.out().lines()).containsExactlyElementsOf(Files.readAllLines(file));
  }

  @ParameterizedTest
  @MethodSource("traces")
  void aTraceIsAcceptedByItsProtocol(Path file) {
    String protocol = file.getFileName().toString().replace(".jsonl", "");
    Cli verify = Cli.run("verify", "--protocol", protocol, file);
    assertThat(verify.status()).as(verify.out() + verify.err()).isZero();
  }

  @ParameterizedTest
  @MethodSource("results")
  void aResultIsAccepted(Path file) throws IOException {
    Map<String, Object> saved = JsonTrees.parseObject(Files.readString(file));
    Cli verify = Cli.run("verify", "--json", "--result", file, historyOf(file, saved));
    assertThat(verify.status()).as(verify.out() + verify.err()).isZero();
    assertThat(verify.json())
        .containsEntry("accepted", true)
        .containsEntry("level", saved.get("level"))
        .containsEntry("verdict", saved.get("verdict"));
  }

  @ParameterizedTest
  @MethodSource("results")
  void checkingAgainGivesTheSameVerdict(Path file) throws IOException {
    Map<String, Object> saved = JsonTrees.parseObject(Files.readString(file));
    Object isolation = saved.getOrDefault("isolation", "serializable");
    Cli check =
        Cli.run(
            "check",
            "--json",
            "--isolation",
            isolation,
            "--level",
            saved.get("level"),
            historyOf(file, saved));
    assertThat(check.json())
        .containsEntry("verdict", saved.get("verdict"))
        .containsEntry("transactions", saved.get("transactions"));
  }

  @ParameterizedTest
  @MethodSource("results")
  void aResultIsRejectedForAnotherHistory(Path file) {
    String other =
        "{\"id\": \"other\", \"session\": 0, \"start\": 1, \"end\": 2, \"ops\": [[\"w\", \"x\", 1]]}";
    Cli verify = Cli.withInput(other, "verify", "--result", file, "-");
    assertThat(verify.status()).as(verify.out() + verify.err()).isEqualTo(1);
  }

  private static Path historyOf(Path result, Map<String, Object> saved) {
    return result.getParent().resolveSibling("histories").resolve((String) saved.get("file"));
  }
}
