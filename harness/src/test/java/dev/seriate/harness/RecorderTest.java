package dev.seriate.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.history.Condition;
import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.solver.Seriate;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecorderTest {
  @TempDir Path folder;

  private enum Colour {
    RED
  }

  private record Item(Colour colour, UUID id, Instant at) {}

  private static List<Status> outcomes(History history) {
    return history.transactions().stream().map(Transaction::status).toList();
  }

  private static void fail(Recorder recorder, Exception error) {
    try (Recorder.Transaction t = recorder.begin()) {
      assertThatThrownBy(
              () ->
                  t.commit(
                      () -> {
                        throw error;
                      }))
          .isSameAs(error);
    }
  }

  @Test
  void eachWayToEndHasItsOutcome() {
    Recorder recorder = new Recorder().abortsOn(ConcurrentModificationException.class);
    try (Recorder.Transaction t = recorder.begin("done")) {
      t.commit(() -> {});
    }
    recorder.begin().close();
    fail(recorder, new ConcurrentModificationException("conflict"));
    fail(recorder, new IOException("timeout"));
    recorder.begin().write("x", 1);
    History history = recorder.history();
    assertThat(outcomes(history))
        .containsExactly(
            Status.COMMITTED, Status.ABORTED, Status.ABORTED, Status.UNKNOWN, Status.UNKNOWN);
    assertThat(history.transactions().get(0).label()).contains("done");
    assertThat(history.transactions().get(3).fields())
        .containsEntry("error", "IOException: timeout");
  }

  @Test
  void transactionsThatOverlapOnOneThreadAreInTwoSessions() {
    Recorder recorder = new Recorder();
    Recorder.Transaction reader = recorder.begin();
    Recorder.Transaction writer = recorder.begin();
    reader.read("x", null);
    writer.write("x", 1);
    writer.commit(() -> {});
    reader.commit(() -> {});
    assertThat(
            new Seriate()
                .withLevel(Level.STRICT)
                .check(recorder.history(), Isolation.SERIALIZABLE)
                .holds())
        .isTrue();
    assertThatThrownBy(() -> reader.read("x", 1)).hasMessage("the transaction has ended");
  }

  @Test
  void aNamedSessionSpansThreads() throws InterruptedException {
    Recorder recorder = new Recorder();
    Thread thread =
        new Thread(
            () -> {
              Recorder.Transaction t = recorder.begin(null, "ann");
              t.write("x", 1);
              t.commit(() -> {});
            });
    thread.start();
    thread.join();
    Recorder.Transaction t = recorder.begin(null, "ann");
    t.read("x", null);
    t.end(Status.COMMITTED, null);
    assertThat(
            new Seriate()
                .withLevel(Level.SESSION)
                .check(recorder.history(), Isolation.SERIALIZABLE)
                .holds())
        .isFalse();
  }

  @Test
  void aFileHoldsWhatMemoryWouldWithItsPredicates() throws IOException {
    Condition even = Condition.where("even", (key, value) -> ((Value.Int) value).value() % 2 == 0);
    for (Recorder recorder :
        List.of(new Recorder(), Recorder.writingTo(folder.resolve("run.jsonl")))) {
      recorder.initial("n", 1);
      Recorder.Transaction a = recorder.begin("a");
      Recorder.Transaction b = recorder.begin("b");
      a.scan(even, Map.of());
      a.note("at", "Shop.java:7");
      b.scan(even, Map.of());
      a.write("x", 2);
      b.cas("n", 1, 4);
      a.commit(() -> {});
      b.commit(() -> {});
      recorder.begin().delete("x");
      History history = recorder.history();
      assertThat(outcomes(history))
          .containsExactly(Status.COMMITTED, Status.COMMITTED, Status.UNKNOWN);
      assertThat(history.conditions().get("even")).hasSize(2);
      assertThat(history.transactions().get(0).notes(0)).containsEntry("at", "Shop.java:7");
    }
  }

  @Test
  void manyThreadsLoseNothingOnTheWayToAFile() throws IOException {
    Recorder recorder = Recorder.writingTo(folder.resolve("run.jsonl"));
    AtomicLong counter = new AtomicLong();
    IntStream.range(0, 20_000)
        .parallel()
        .forEach(
            i -> {
              try (Recorder.Transaction t = recorder.begin()) {
                long next = counter.incrementAndGet();
                t.cas("n", next == 1 ? null : next - 1, next);
                t.commit(() -> {});
              }
            });
    History history = recorder.history();
    assertThat(history.committed()).isEqualTo(20_000);
    assertThat(new Seriate().withLevel(Level.STRICT).check(history, Isolation.SERIALIZABLE).holds())
        .isTrue();
  }

  @Test
  void bytesAreCopiedAndSortUnsigned() {
    byte[] bytes = {1, (byte) 0x80};
    Value copy = Value.of(bytes);
    ByteBuffer buffer = ByteBuffer.wrap(new byte[] {9, 1, (byte) 0x80}).position(1);
    bytes[1] = 0;
    assertThat(Value.of(buffer)).isEqualTo(copy).isNotEqualTo(Value.of(bytes));
    assertThat(buffer.position()).isEqualTo(1);
    Condition range = Condition.all().keys(new byte[] {1, 0x7f}, new byte[] {1, (byte) 0xff});
    assertThat(List.of(range.matches(copy, 1), range.matches(bytes, 1)))
        .containsExactly(true, false);
  }

  @Test
  void recordsAreObjectsAndTimesSortByTime() {
    Item item = new Item(Colour.RED, new UUID(0, 1), Instant.ofEpochSecond(1, 500_000_000));
    Condition during =
        Condition.all()
            .field("colour", Colour.RED, Colour.RED)
            .field("at", Instant.ofEpochSecond(1), Instant.ofEpochSecond(2));
    assertThat(during.matches(1, item)).isTrue();
    assertThat(during.matches(1, new Item(Colour.RED, item.id(), Instant.ofEpochSecond(2, 1))))
        .isFalse();
    assertThatThrownBy(() -> Value.of(new Object())).hasMessageContaining("java.lang.Object");
  }
}
