package dev.seriate.solver.internal.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Format;
import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.kernel.internal.Rules;
import dev.seriate.solver.CoreTable;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Seriate;
import dev.seriate.testing.RandomHistories;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The text is short, says only what is so, and gives what a developer needs to find the fault. */
class TextTest {
  private static Counterexample violation(History history, Level level) {
    return new Seriate()
        .withLevel(level)
        .check(history, Isolation.SERIALIZABLE)
        .violation()
        .orElseThrow();
  }

  private static Counterexample violation(String notation, Level level) {
    return violation(read(notation, Format.TEXT), level);
  }

  private static Counterexample violation(String notation) {
    return violation(notation, Level.SERIALIZABLE);
  }

  private static History read(String text, Format format) {
    return new HistoryReader()
        .withFormat(format)
        .read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "test");
  }

  private static String lines(int from, int to, IntFunction<String> line) {
    return IntStream.rangeClosed(from, to)
        .mapToObj(line)
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private static String upTo(int last) {
    return IntStream.rangeClosed(1, last).boxed().toList().toString();
  }

  private static String appenders(int count) {
    return lines(1, count, i -> "a" + i + ": append(cart=" + i + ")");
  }

  @Test
  void earlierAppendersAreFolded() {
    Counterexample found =
        violation(
            appenders(12)
                + "w: append(cart=13) append(inbox=20)\nr: r(inbox=[]) r(cart="
                + upTo(13)
                + ")");
    assertThat(found.core().transactions()).hasSize(14);
    assertThat(found.table().rows()).extracting(CoreTable.Row::name).containsExactly("w", "r");
    assertThat(found.table().folds().get(0).indexes()).hasSize(12);
    assertThat(found.explanation())
        .contains("12 earlier appenders of cart", "r(cart=[1 … 12 13])", "read cart = [1 … 12 13]");
  }

  @Test
  void aRunAlongAListIsOneStep() {
    Counterexample found =
        violation(
            appenders(30)
                    .replace("cart=10)", "cart=10) r(y=1)")
                    .replace("cart=20)", "cart=20) w(y=1)")
                + "r: r(cart="
                + upTo(30)
                + ")");
    assertThat(found.steps()).hasSize(3);
    assertThat(found.explanation()).contains("[1 … 10 … 20 … 29 30]");
  }

  @Test
  void aRunAlongASessionOrTimeIsOneStep() {
    for (Rule.Kind kind : List.of(Rule.Kind.SESSION, Rule.Kind.TIME)) {
      Recording history =
          Recording.of(
              read(
                  lines(
                      1,
                      6,
                      i ->
                          "t%d [session=s, start=%d, end=%d]: ".formatted(i, 2 * i, 2 * i + 1)
                              + (i == 1 ? "r(x=1)" : i == 6 ? "w(x=1)" : "w(y=1)")),
                  Format.TEXT));
      List<Certificate.Step> steps = new ArrayList<>();
      for (int t = 0; t < 5; t++) {
        steps.add(
            new Certificate.Step(new Fact.Before(t, t + 1), Rule.of(kind, t, t + 1), new int[0]));
      }
      steps.add(
          new Certificate.Step(new Fact.Before(5, 0), Rule.on(Rule.Kind.C_RULE, 0, 5), new int[0]));
      Certificate.Argument argument =
          new Certificate.Argument(
              steps,
              Rule.of(Rule.Kind.CYCLE, 0, 1, 2, 3, 4, 5),
              new int[] {1, 2, 3, 4, 5, 6},
              List.of());
      Outline outline =
          Outline.of(
              argument,
              new Runs(history, new Rules(history, Isolation.SERIALIZABLE, Level.STRICT)));
      assertThat(outline.steps())
          .extracting(Dependency::fact)
          .containsExactly(new Fact.Before(0, 5), new Fact.Before(5, 0));
    }
  }

  @Test
  void aLongChainOfReadsIsOneStepThatKeepsItsEdges() {
    Counterexample found =
        violation(
            "c0: w(k0=1) w(y=1)\n"
                + lines(1, 60, i -> "c%d: r(k%d=1) w(k%d=1)".formatted(i, i - 1, i))
                + "z: r(k60=1) r(y=null)");
    assertThat(found.explanation()).hasLineCount(12).contains("a chain of 61 reads");
    assertThat(found.steps().get(2).orderings()).hasSize(62);
  }

  @Test
  void manyWritersOfOneValueAreFolded() {
    for (int writers : new int[] {12, 45}) {
      Counterexample found =
          violation("r: r(x=5) w(y=1)\n" + lines(1, writers, i -> "w" + i + ": r(y=1) w(x=5)"));
      assertThat(found.explanation()).contains((writers - 1) + " other writers of x = 5");
      assertThat(found.explanation().lines()).hasSizeLessThan(20);
    }
  }

  @Test
  void incompatibleListsKeepThePlaceWhereTheyPart() {
    String swapped = upTo(40).replace("20, 21", "21, 20");
    assertThat(
            violation(appenders(40) + "p: r(cart=" + upTo(40) + ")\nq: r(cart=" + swapped + ")")
                .explanation())
        .contains("[1 … 19 20 21 … 39 40]", "[1 … 19 21 20 … 39 40]");
  }

  @Test
  void everyTransactionHasARowOrAFoldAndProofsAreShort() {
    for (int seed = 0; seed < 60; seed++) {
      History history =
          seed % 4 == 0 ? RandomHistories.tangled(seed, 30) : RandomHistories.any(seed);
      Optional<Counterexample> found =
          new Seriate()
              .withMinimalCores(seed % 3 == 0)
              .check(history, Isolation.SERIALIZABLE)
              .violation();
      if (found.isPresent()) {
        CoreTable table = found.get().table();
        Set<Integer> placed = new HashSet<>();
        table.rows().forEach(row -> placed.add(row.index()));
        table.folds().forEach(fold -> placed.addAll(fold.indexes()));
        assertThat(placed).hasSameSizeAs(found.get().core().transactions());
        if (!found.get().confirmedBy().equals("argument")) {
          assertThat(found.get().explanation().lines()).hasSizeLessThan(60);
        }
      }
    }
  }

  @Test
  void ownAppendsAreToldAsOwn() {
    assertThat(
            violation(
                    "t1: append(l=1)\nt2: append(l=2) r(l=[1,2]) append(l=4) r(y=1)\nt3: append(l=3) w(y=1)")
                .explanation())
        .contains("t2 read l = [1, 2], with its own 2 but not the 3 that t3 appended");
    assertThat(violation("t1: append(l=10) r(l=[11,10]) append(l=11)").explanation())
        .contains("it appended 11 itself, and only later");
  }

  @Test
  void aNonRepeatableReadNamesTheWriter() {
    for (String reads : List.of("r(x=null) r(x=49)", "r(x=49) r(x=null)")) {
      assertThat(violation("clerk: w(x=49)\naudit: " + reads).explanation())
          .contains("clerk wrote 49");
    }
    assertThat(violation("clerk: append(l=7)\naudit: r(l=[]) r(l=[7])").explanation())
        .contains("clerk appended 7");
  }

  @Test
  void hintsFireOnlyWhenTheyFit() {
    assertThat(violation("a: r(x=0) w(x=1)").hints())
        .singleElement()
        .asString()
        .contains("declare 0");
    assertThat(violation("a: r(x=17) w(x=1)").hints()).isEmpty();
    assertThat(violation("a: r(x=1) r(y=null)\nb: r(x=null) r(y=1)").hints()).isEmpty();
    assertThat(violation("t0: w(x=5)\na: r(x=0)").hints()).isEmpty();
    assertThat(violation("a: r(l=[10]) append(l=11)").hints())
        .singleElement()
        .asString()
        .contains("excerpt");
    assertThat(violation("a: append(l=1)\nb: r(l=[1,99])").hints()).isEmpty();
    String aborted = "r [start=3, end=4]: r(x=4)\nw [status=aborted, start=%d, end=9]: w(x=4)";
    assertThat(violation(aborted.formatted(5)).hints())
        .singleElement()
        .asString()
        .contains("leftover data");
    assertThat(violation(aborted.formatted(1)).hints())
        .singleElement()
        .asString()
        .contains("timeout");
  }

  @Test
  void rowsShowSessionsAndTimesOnlyWhenTheArgumentUsesThem() {
    String two = "a [session=s, start=5, end=6]: %s\nb [session=s, start=1, end=2]: %s";
    assertThat(
            violation(two.formatted("w(x=1)", "w(y=1)"), Level.STRICT)
                .table()
                .rows()
                .get(0)
                .remarks())
        .contains("session s", "start 5", "end 6");
    String update = "r(x=null) w(x=1)";
    assertThat(violation(two.formatted(update, update)).explanation())
        .doesNotContain("session s", "start 5");
  }

  @Test
  void fieldsAreShownShortAndPrintable() {
    String line =
        "{\"id\":1,\"node\":\"n1\",\"xid\":771,\"e\\u001b\":[\"\\u009b%s\"],\"ops\":[[\"r\",\"x\",7]]}";
    String text =
        violation(read(line.formatted("z".repeat(500)), Format.JSONL), Level.SERIALIZABLE)
            .explanation();
    assertThat(text).contains("node=n1", "xid=771").doesNotContain("z".repeat(50));
    assertThat(text.replace("\n", "").chars()).noneMatch(Character::isISOControl);
  }

  @Test
  void aliasesAvoidRealNamesAndStayOutOfTheCore() {
    String id = "0b7e6f0e-8d52-4a0c-9c53-2d7d1d0b5a11";
    String history =
        "a%1$s: r(k%1$s=null) w(k%1$s=v%1$s)\nb%1$s: r(k%1$s=null) w(k%1$s=2)\nt1: w(y=1)";
    Counterexample found = violation(history.formatted(id));
    assertThat(found.table().aliases()).containsOnlyKeys("TT1", "TT2", "K1", "V1");
    assertThat(found.steps()).noneMatch(step -> step.text().contains(id));
    assertThat(found.explanation()).contains("TT1 = a" + id);
    assertThat(found.core().transactions().get(0).id()).hasToString("a" + id);
  }
}
