package dev.seriate.solver.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Count;
import dev.seriate.kernel.internal.Gate;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.Result;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.internal.core.Suspect;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Counting;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CountingTest {
  /**
   * Returns a run that reads one key or a pair before it writes, with a stale read now and then.
   */
  private static History run(long seed, int size) {
    SplittableRandom random = new SplittableRandom(seed);
    HistoryBuilder builder = History.builder();
    int[] store = new int[3];
    int[] stale = store.clone();
    IntStream.range(0, store.length).forEach(key -> builder.initial(key, 0));
    for (int t = 0; t < size; t++) {
      int[] seen = random.nextInt(size) < 2 ? stale : store.clone();
      stale = store.clone();
      var transaction = builder.transaction(t);
      int key = random.nextInt(store.length);
      int roll = random.nextInt(12);
      if (roll > 0) {
        transaction.read(key, seen[key]);
      }
      if (key < 2 && roll > 1) {
        transaction.read(1 - key, seen[1 - key]);
      }
      store[key] = roll == 2 ? seen[key] : 1 - seen[key];
      transaction.write(key, store[key]);
      if (roll == 3) {
        transaction.status(random.nextBoolean() ? Status.UNKNOWN : Status.COMMITTED);
      }
    }
    return builder.build();
  }

  private static Certificate count(int[] reads) {
    return new Certificate.Argument(
        List.of(), new Rule(Rule.Kind.COUNT, reads, new int[0]), new int[0], List.of());
  }

  @Test
  void everyCountThatIsFoundPassesTheKernelAndIsAViolation() {
    int[] byKeys = new int[3];
    for (long seed = 0; seed < 3000; seed++) {
      Recording history = Recording.of(run(seed, 8));
      NormalForm form = NormalForm.of(history);
      Certificate.Argument count = Counting.refute(form, Long.MAX_VALUE);
      if (count != null) {
        Suspect closed =
            Suspect.close(
                history,
                Conflict.of(count),
                Question.of(history, Isolation.SERIALIZABLE, Level.SERIALIZABLE));
        assertThat(
                Gate.checkViolation(
                    history,
                    closed.history(),
                    Isolation.SERIALIZABLE,
                    Level.SERIALIZABLE,
                    closed.certificate()))
            .as("seed %d", seed)
            .isEmpty();
        assertThat(Oracle.serializable(history, Level.SERIALIZABLE)).as("seed %d", seed).isFalse();
        byKeys[Count.of(history, count.rule().reads()).state().size()]++;
      }
    }
    assertThat(byKeys[1]).isGreaterThan(100);
    assertThat(byKeys[2]).isGreaterThan(100);
  }

  @Test
  void theKernelAcceptsNoCountOfASerializableHistory() {
    int accepted = 0;
    for (long seed = 0; seed < 2000; seed++) {
      Recording history = Recording.of(seed % 2 == 0 ? run(seed, 6) : RandomHistories.any(seed));
      boolean serializable = Oracle.serializable(history, Level.SERIALIZABLE);
      SplittableRandom random = new SplittableRandom(seed);
      for (int draw = 0; draw < 20; draw++) {
        int[] reads =
            random
                .ints(1 + random.nextInt(30), 0, history.opCount() + 1)
                .filter(op -> op < history.opCount() && history.isRead(op))
                .toArray();
        if (Gate.checkViolation(
                history, history, Isolation.SERIALIZABLE, Level.SERIALIZABLE, count(reads))
            .isEmpty()) {
          assertThat(serializable).as("seed %d", seed).isFalse();
          accepted++;
        }
      }
    }
    assertThat(accepted).isGreaterThan(100);
  }

  private static Result.Violation violation(History history) {
    Result result = new Seriate().check(history);
    assertThat(new Seriate().verify(result, history).accepted()).isTrue();
    return (Result.Violation) result;
  }

  @Test
  void tellsALostUpdateInSentencesAndATable() {
    HistoryBuilder builder = History.builder().initial("x", 5);
    for (int t = 1; t <= 5; t++) {
      builder.transaction("t" + t).read("x", t % 2 == 0 ? 0 : 5).write("x", t % 2 == 0 ? 5 : 0);
    }
    builder.transaction("t6").read("x", 5).write("x", 7);
    assertThat(violation(builder.build()).explanation())
        .contains("Anomaly: lost update (G-single), in a minimal core of 6 transactions.")
        .contains(
            "  Read and replaced by\n    t1: r(x=5) w(x=0)\n", "  Installed by\n    t2: w(x=5)\n")
        .contains("1. The value x = 5 was read and replaced 4 times, by t1, t3, t5, t6.")
        .contains("2. It was installed only 3 times, by the initial state, t2, t4.");
  }

  @Test
  void tellsAWriteSkewOfOverAHundredInUnderSixtyLines() {
    HistoryBuilder builder = History.builder().initial("a", "on").initial("b", "on");
    for (int t = 0; t < 60; t++) {
      String own = t % 2 == 0 ? "a" : "b";
      builder.transaction("leave" + t).read("a", "on").read("b", "on").write(own, "off");
      if (t >= 2) {
        builder.transaction("return" + t).write(own, "on");
      }
    }
    Result.Violation violation = violation(builder.build());
    assertThat(violation.anomaly()).isEqualTo("write skew");
    assertThat(violation.core().transactions()).hasSize(118);
    assertThat(violation.explanation()).contains("replaced 60 times", "only 59 times");
    assertThat(violation.explanation().lines().count()).isLessThan(60);
  }
}
