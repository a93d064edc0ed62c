package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.seriate.history.HistoryReader;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.solver.Classification;
import dev.seriate.solver.Seriate;
import dev.seriate.testing.Corpus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class ClassifyTest {
  private static final String LOST_UPDATE = "t1: r(x=null) w(x=1)\nt2: r(x=null) w(x=2)\n";

  @TempDir Path folder;

  private static List<String[]> rows(Path table) throws IOException {
    return Files.readAllLines(table).stream().skip(1).map(line -> line.split("\t")).toList();
  }

  @TestFactory
  @Tag("slow")
  Stream<DynamicTest> everyRecordedHistoryGetsItsIsolation() throws IOException {
    return rows(Corpus.root().resolve("isolation.tsv")).stream()
        .map(
            row ->
                dynamicTest(
                    row[0],
                    () -> {
                      Cli run = Cli.run("classify", "--json", Corpus.root().resolve(row[0]));
                      assertThat(run.status()).as(run.err()).isZero();
                      assertThat(((Map<?, ?>) run.json().get("strongest")).get("session"))
                          .isEqualTo(row[1].equals("none") ? null : row[1]);
                    }));
  }

  @TestFactory
  Stream<DynamicTest> whatElleRejectsIsViolated() throws IOException {
    Path runs = Corpus.root().resolve("elle-sim");
    Map<String, List<String[]>> rejected =
        rows(runs.resolve("elle.tsv")).stream()
            .filter(row -> row[3].equals("false"))
            .collect(Collectors.groupingBy(row -> row[0], TreeMap::new, Collectors.toList()));
    return rejected.entrySet().stream()
        .map(
            file ->
                dynamicTest(
                    file.getKey(),
                    () -> {
                      Classification ladder =
                          new Seriate()
                              .classify(new HistoryReader().read(runs.resolve(file.getKey())));
                      for (String[] row : file.getValue()) {
                        Model model = Model.known().get(row[2]);
                        Level level = Objects.requireNonNullElse(model.level(), Level.SERIALIZABLE);
                        assertThat(ladder.isViolated(model.isolation(), level)).as(row[2]).isTrue();
                      }
                    }));
  }

  @Test
  void aLevelIsLeftOutWithoutItsSessionsOrTimes() {
    assertThat(Cli.withInput(LOST_UPDATE, "classify", "--json", "-").json())
        .containsEntry("file", "-")
        .containsEntry("strongest", Map.of("plain", "prefix"))
        .containsEntry("undecided", List.of());
    String stale =
        "{\"id\":1,\"start\":1,\"end\":2,\"ops\":[[\"w\",\"x\",1]]}\n{\"id\":2,\"start\":3,\"end\":4,\"ops\":[[\"r\",\"x\",null]]}\n";
    assertThat(Cli.withInput(stale, "classify", "-").out())
        .startsWith("-: serializable (plain), monotonic-atomic-view (strict); 2 transactions\n")
        .contains(
            "  read-atomic            holds     violated\n",
            "ends before read-atomic, at the strict level");
    assertThat(Cli.withInput("t1: r(x=1)", "classify", "--json", "-").out())
        .contains("\"strongest\":{\"plain\":null}");
  }

  @Test
  void theViolationIsAResultThatVerifies() throws IOException {
    Path history = Files.writeString(folder.resolve("h.txt"), LOST_UPDATE);
    Object violation = Cli.run("classify", "--json", history).json().get("violation");
    Path result = Files.writeString(folder.resolve("result.json"), JsonTrees.write(violation));
    Cli run = Cli.run("verify", "--result", result, history);
    assertThat(run.status()).as(run.out() + run.err()).isZero();
  }

  @Test
  void aLimitLeavesCellsOpen() {
    Cli run = Cli.withInput(LOST_UPDATE, "classify", "--timeout", "1e-9", "-");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.out())
        .startsWith("-: unknown (plain)")
        .contains("snapshot               open", "--timeout");
    assertThat(
            (List<?>)
                Cli.withInput(LOST_UPDATE, "classify", "--json", "--timeout", "1e-9", "-")
                    .json()
                    .get("undecided"))
        .hasSize(Isolation.values().length);
  }

  @Test
  void aFolderOfHistoriesGivesOneLineEachAndABadOneStopsNone() throws IOException {
    Files.writeString(folder.resolve("a.txt"), "t1: r(");
    Files.writeString(folder.resolve("b.txt"), LOST_UPDATE);
    Files.writeString(folder.resolve("notes.md"), "notes");
    Path store = Files.createDirectory(folder.resolve("c"));
    Files.writeString(store.resolve("history.edn"), "{:type :ok :value [[:w :x 1]]}");
    Files.writeString(store.resolve("results.edn"), "{}");
    Cli run = Cli.run("classify", folder);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out().lines())
        .hasSize(2)
        .first()
        .isEqualTo(folder.resolve("b.txt") + ": prefix (plain); 2 transactions");
    assertThat(run.err()).contains("a.txt", "left out notes.md");
    assertThat(Cli.run("classify", "--json", folder).out()).hasLineCount(3);
    assertThat(Cli.run("classify", store).out())
        .startsWith(store + ": serializable")
        .contains("causal");
    assertThat(Cli.run("classify", Files.createDirectory(folder.resolve("empty"))).status())
        .isEqualTo(2);
  }

  @Test
  void thePageShowsTheTableAndTheViolationAndUsersTextStaysText() throws IOException {
    Path history =
        Files.writeString(folder.resolve("<img>.txt"), LOST_UPDATE.replace("x", "\"<img>\""));
    Path page = folder.resolve("page.html");
    assertThat(Cli.run("classify", "--html", page, history).status()).isZero();
    assertThat(Files.readString(page))
        .contains(
            "snapshot</th><td class=\"violated\">", "lost update", "id=\"argument\"", "&lt;img&gt;")
        .doesNotContain("<img");
    Files.writeString(folder.resolve("other.txt"), "t1: w(x=1)");
    assertThat(Cli.run("classify", "--html", page, folder).status()).isZero();
    assertThat(Files.readString(page))
        .contains("&lt;img&gt;", "prefix (plain)", "serializable (plain)")
        .doesNotContain("<img");
    assertThat(Cli.run("classify", "--html", history, folder).status()).isEqualTo(2);
  }

  @Test
  void eachExampleOfTheManualIsFirstRuledOutByItsRow() throws IOException {
    List<MatchResult> rows =
        Pattern.compile("(?m)^\\| `([a-z-]+)` \\|.*\\| (`t1: .*`) \\|$")
            .matcher(Files.readString(Cli.file("docs/isolations.md")))
            .results()
            .toList();
    assertThat(rows).hasSize(Isolation.values().length);
    for (MatchResult row : rows) {
      assertThat(
              Cli.withInput(row.group(2).replace("`", "").replace("<br>", "\n"), "classify", "-")
                  .out())
          .contains("The ladder ends before " + row.group(1) + ",");
    }
  }

  @Test
  void theReadmeShowsTheRealTable() throws IOException {
    String shown = Cli.run("classify", Cli.file("examples/lost-update.txt")).out();
    assertThat(Files.readString(Cli.file("README.md")))
        .contains(shown.replace(Cli.file("examples").toString(), "examples"));
  }
}
