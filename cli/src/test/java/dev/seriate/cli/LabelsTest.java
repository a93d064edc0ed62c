package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Condition;
import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Isolation;
import dev.seriate.history.Transaction;
import dev.seriate.solver.LabelGroup;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LabelsTest {
  private static final String LONG = "<b>" + "x".repeat(300);

  private static final String RACES =
      """
      s [label=setup]: w(x=0) w(y=0) w(u=0) w(v=0)
      a [label=deposit]: r(u=0){at=unneeded} r(x=0){sql="%s"} w(x=1)
      b [label="%s"]: r(x=0) w(x=2)
      c [label=deposit]: r(y=0) w(y=1)
      d [label="%s"]: cas(y=0 to 2)
      g [label=bad, status=aborted]: w(z=9) w(q=9)
      h [label=peek]: r(z=9)
      i: r(q=9)
      """
          .formatted(LONG + "s", LONG, LONG);

  @TempDir Path folder;

  private static History read(String text) {
    return new HistoryReader()
        .read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "in");
  }

  @Test
  void notesOfEveryKindOfOperationSurviveBothExports() {
    String line =
        "{'id':1,'status':'aborted','ops':[['r',{'k':1},{'v':1}],['cas','x',{},{'v':2},{'n':1}],['scan',{'keys':[1,2]},[[1,5],[2,5]],{'n':[2]}],['delete',{'k':1},{'a b':'`#'}],['append','l',1,{'n':null}],['r','l',[1],{'n':{'m':1.5}}],['scan',{'keys':[3,4]},[],{'n':3}]],'label':'a ]'}\n"
            .replace('\'', '"');
    Cli typed = Cli.withInput(line.replace("[],", ""), "export", "--to", "text", "-");
    assertThat(typed.err()).doesNotContain("label");
    assertThat(Cli.withInput(typed.out(), "export", "--to", "jsonl", "-").out()).isEqualTo(line);
  }

  @Test
  void aCoreKeepsEachNoteWithItsOperation() {
    History history =
        History.builder()
            .transaction("w")
            .label("fill")
            .write(0, 1)
            .note("at", 0)
            .cas(1, null, 5)
            .note("at", 1)
            .write(2, 5)
            .note("at", 2)
            .transaction("r")
            .scan(Condition.all().keys(7, 8), Map.of())
            .note("at", 3)
            .scan(Condition.all().keys(1, 2), Map.of(1, 5))
            .note("at", 4)
            .note("sql", "q")
            .build();
    Verdict verdict = new Seriate().check(history, Isolation.SERIALIZABLE);
    List<Transaction> core = verdict.violation().orElseThrow().core().transactions();
    assertThat(core.get(0).label()).contains("fill");
    assertThat(core.get(0).fields()).containsEntry("label", "fill");
    assertThat(List.of(core.get(0).notes(0), core.get(0).notes(1))).hasToString("[{at=1}, {at=2}]");
    assertThat(List.of(core.get(1).notes(0), core.get(1).notes(1)))
        .containsOnly(Map.of("at", 4L, "sql", "q"));
    assertThat(verdict.violation().orElseThrow().explanation())
        .containsOnlyOnce("at: 4; sql: q")
        .contains("w(2=5)  at: 2");
    assertThat(verdict.toJson()).contains("[\"w\",2,5,{\"at\":2}]");
    assertThat(new Seriate().verify(verdict.toJson(), history).accepted()).isTrue();
  }

  @Test
  void aSwapIsShownWithItsNotes() {
    Cli run =
        Cli.withInput(
            "a: cas(x=null to 1){at=one} w(y=1){at=two}\nb: cas(x=null to 2){at=three}",
            "check",
            "-");
    assertThat(run.out()).contains("cas(x=null to 1)  at: one", "cas(x=null to 2)  at: three");
  }

  @Test
  void violationsAreGroupedByTheLabelsOnTheirCycles() {
    Verdict verdict =
        new Seriate().withAllAnomalies(true).check(read(RACES), Isolation.SERIALIZABLE);
    assertThat(verdict.byLabels())
        .map(LabelGroup::toString)
        .containsExactlyInAnyOrder(
            LONG + " + deposit: at least 2", "bad + peek: at least 1", "bad: at least 1");
    assertThat(verdict.byLabels().get(0).example().anomaly()).isEqualTo("lost update");
    assertThat(verdict.toJson())
        .contains("{\"labels\":[\"bad\",\"peek\"],\"count\":1,\"anomaly\":\"aborted read\"");
    assertThat(
            new Seriate()
                .withAllAnomalies(true)
                .check(read("a: r(x=1)"), Isolation.SERIALIZABLE)
                .byLabels())
        .isEmpty();
  }

  @Test
  void labelsAndNotesAreShownWholeAndAsText() throws IOException {
    Path page = folder.resolve("page.html");
    Cli run =
        Cli.withInput(
            RACES.substring(0, RACES.indexOf("c [")), "check", "--all", "--html", page, "-");
    assertThat(run.out())
        .contains("label=" + LONG + ",", "sql: " + LONG + "s", LONG + " + deposit: at least 1")
        .doesNotContain("unneeded");
    String escaped = LONG.replace("<b>", "&lt;b&gt;");
    assertThat(Files.readString(page))
        .contains("label=" + escaped, "</code> sql: " + escaped + "s", escaped + " + deposit")
        .doesNotContain(LONG);
  }
}
