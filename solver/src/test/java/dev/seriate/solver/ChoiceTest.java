package dev.seriate.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.RandomHistories;
import dev.seriate.testing.WeakHistories;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which violation is shown, when it is announced, and what else is counted. */
class ChoiceTest {
  private static final Seriate ALL = new Seriate().withAllAnomalies(true);

  private static HistoryBuilder writeSkew(HistoryBuilder builder, String name) {
    builder.transaction(name + "1").read(name + "x", null).write(name + "y", 1);
    builder.transaction(name + "2").read(name + "y", null).write(name + "x", 1);
    return builder;
  }

  private static Result.Violation violation(Seriate checker, History history) {
    Result result = checker.check(history);
    Audit audit = checker.verify(result, history);
    assertThat(audit.accepted()).as(audit.message()).isTrue();
    return (Result.Violation) result;
  }

  private static List<String> ids(Counterexample violation) {
    return violation.core().transactions().stream().map(t -> t.id().toString()).toList();
  }

  private static List<History> shuffles(List<Consumer<HistoryBuilder>> records) {
    List<History> histories = new ArrayList<>();
    for (int seed = 0; seed < 30; seed++) {
      List<Consumer<HistoryBuilder>> shuffled = new ArrayList<>(records);
      Collections.shuffle(shuffled, new Random(seed));
      HistoryBuilder builder = History.builder();
      shuffled.forEach(record -> record.accept(builder));
      histories.add(builder.build());
    }
    return histories;
  }

  @Test
  void theMoreSevereIsShownInAnyOrderAndTheOtherIsCounted() {
    for (History history :
        shuffles(
            List.of(
                b -> b.transaction("a").read("down", null).write("up", 1),
                b -> b.transaction("b").read("up", null).write("down", 1),
                b -> b.transaction("c").read("left", 1).read("right", null),
                b -> b.transaction("d").write("left", 1).write("right", 1)))) {
      assertThat(violation(new Seriate(), history).anomalies()).isEmpty();
      Result.Violation violation = violation(ALL, history);
      assertThat(ids(violation)).containsExactlyInAnyOrder("c", "d");
      assertThat(violation.anomalies().stream().map(AnomalyKind::toString))
          .containsExactly("read skew: at least 1", "write skew: at least 1");
      assertThat(violation.toJson()).contains("\"anomalies\"");
    }
  }

  @Test
  void theShorterOfTwoCyclesThroughOneReadIsShown() {
    for (History history :
        shuffles(
            List.of(
                b -> b.transaction("a").read("x", null).write("y", 1).write("z", 1),
                b -> b.transaction("b").read("u", null).read("y", null).write("x", 1),
                b -> b.transaction("c").read("v", null).write("u", 1),
                b -> b.transaction("d").read("z", null).write("v", 1)))) {
      assertThat(ids(violation(new Seriate(), history))).containsExactlyInAnyOrder("a", "b");
    }
  }

  @Test
  void theCoreNearlyAlwaysBreaksTheWeakestIsolationThatTheHistoryDoes() {
    int violations = 0;
    int milder = 0;
    for (long seed = 0; seed < 600; seed++) {
      History history = seed % 2 == 0 ? WeakHistories.any(seed, 6) : RandomHistories.any(seed);
      if (ALL.check(history) instanceof Result.Violation violation) {
        violations++;
        Optional<Isolation> allowing = violation.allowedBy();
        if (allowing.isPresent()
            && !IsolationOracle.holds(history, allowing.get(), Level.SERIALIZABLE)) {
          // Each severer violation may hold a milder one, and then is no minimal core.
          milder++;
        }
        assertThat(violation.anomalies().stream().map(AnomalyKind::name))
            .startsWith(violation.anomaly())
            .doesNotHaveDuplicates();
        for (AnomalyKind kind : violation.anomalies()) {
          assertThat(kind.count()).isPositive();
          assertThat(
                  IsolationOracle.holds(
                      kind.example().core(), Isolation.SERIALIZABLE, Level.SERIALIZABLE))
              .isFalse();
        }
      }
    }
    assertThat(violations).isGreaterThan(60);
    assertThat(milder).isLessThan(violations / 20);
  }

  @Test
  void aViolationThatNeedsNoLevelBeatsAStaleRead() {
    HistoryBuilder builder = History.builder();
    builder.transaction("w").session(1).write("k", 1);
    builder.transaction("r").session(1).read("k", null);
    Result.Violation violation =
        violation(ALL.withLevel(Level.SESSION), writeSkew(builder, "s").build());
    assertThat(ids(violation)).containsExactly("s1", "s2");
    assertThat(violation.anomalies()).hasSize(2);
  }

  @Test
  void ofEqualViolationsTheOneWithShortListsIsShown() {
    HistoryBuilder builder = History.builder();
    List<Integer> all = IntStream.range(0, 300).boxed().toList();
    builder.transaction("a").read("l", all).append("m", 1);
    builder.transaction("b").read("m", List.of()).append("l", 300);
    all.forEach(element -> builder.transaction(element).append("l", element));
    builder.transaction("c").read("l", all.subList(0, 2)).append("n", 1);
    builder.transaction("e").read("o", List.of()).append("p", 1);
    builder.transaction("f").read("p", List.of()).append("o", 1);
    assertThat(ids(violation(new Seriate(), builder.build()))).containsExactly("e", "f");
  }

  @Test
  void anUnreadAppendFollowsALongListAtOnce() {
    HistoryBuilder builder = History.builder();
    List<Integer> all = IntStream.range(0, 5_000).boxed().toList();
    all.forEach(element -> builder.transaction(element).append("l", element));
    builder.transaction("a").read("l", all).append("m", 1);
    builder.transaction("b").read("m", List.of()).append("l", all.size());
    List<String> stages = new ArrayList<>();
    Result.Violation violation =
        violation(new Seriate().withProgress(stages::add), builder.build());
    assertThat(violation.isMinimal()).isTrue();
    assertThat(violation.allowedBy()).contains(Isolation.SNAPSHOT);
    assertThat(stages).hasSizeLessThan(30);
  }

  @Test
  void eachViolationIsCountedOnce() {
    HistoryBuilder builder = History.builder();
    for (int i = 0; i < 50; i++) {
      writeSkew(builder, "s" + i + "-").transaction("u" + i).read("k", i);
    }
    assertThat(violation(ALL, builder.build()).anomalies().stream().map(AnomalyKind::toString))
        .containsExactly("read of an unwritten value: at least 50", "write skew: at least 50");
  }

  @Test
  void theUnwrittenElementsOfAnExcerptHideNothing() {
    HistoryBuilder builder = History.builder();
    builder.transaction(1).append("inbox", 20).read("cart", List.of(10)).append("cart", 11);
    builder.transaction(2).read("cart", List.of(10, 11)).read("inbox", List.of());
    List<AnomalyKind> kinds = ALL.check(builder.build(), Isolation.SERIALIZABLE).anomalies();
    assertThat(kinds.stream().map(AnomalyKind::toString))
        .containsExactly("read of an unwritten value: at least 2", "read skew: at least 1");
    assertThat(ids(kinds.get(1).example())).containsExactly("1", "2", "unrecorded-1");
  }

  @Test
  void anInterruptAfterTheAnnouncementLeavesAViolation() {
    int announced = 0;
    for (long seed = 0; seed < 300; seed++) {
      History history = RandomHistories.any(seed);
      List<String> events = new ArrayList<>();
      Result result =
          ALL.withEngine(seed % 2 == 0 ? Engine.AUTO : Engine.WIDTH)
              .withProgress(events::add)
              .withViolationListener(
                  () -> {
                    events.add("violation");
                    Thread.currentThread().interrupt();
                  })
              .check(history);
      boolean interrupted = Thread.interrupted();
      assertThat(result instanceof Result.Violation).as("seed " + seed).isEqualTo(interrupted);
      assertThat(Collections.frequency(events, "violation")).isEqualTo(interrupted ? 1 : 0);
      assertThat(events.subList(0, events.indexOf("violation") + 1))
          .noneMatch(stage -> stage.startsWith("shrinking"));
      assertThat(new Seriate().verify(result, history).accepted()).isTrue();
      announced += interrupted ? 1 : 0;
    }
    assertThat(announced).isGreaterThan(30);
  }
}
