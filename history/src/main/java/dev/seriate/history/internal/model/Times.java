package dev.seriate.history.internal.model;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Transaction;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The starts and ends of a recording. Real-time order is read off <em>ticks</em>: longs that
 * compare as the exact times do, with the clock skew added to each end.
 */
public final class Times {
  final Stamps starts;
  final Stamps ends;
  private final Clock clock;
  private final boolean inSeconds;
  private final Stamps startTicks;
  private final Stamps endTicks;
  private final Stamps skewedTicks;

  /** Takes the times of so many transactions, and a way to name one that is at fault. */
  Times(Stamps starts, Stamps ends, int size, Clock clock, IntFunction<String> describe) {
    this.starts = starts;
    this.ends = ends;
    boolean longs = starts.allLongs() && ends.allLongs();
    @Nullable Time[] exact = new Time[longs ? 0 : 2 * size];
    boolean seconds = false;
    for (int i = 0; i < exact.length; i++) {
      Time time = (i % 2 == 0 ? starts : ends).get(i / 2);
      exact[i] = time;
      seconds |= time != null && time.suggestsSeconds();
    }
    inSeconds = seconds;
    this.clock =
        requireOneKind(exact, describe) == Time.Kind.NUMBER
            ? clock
            : new Clock(0, clock.skew(), clock.skewFrom());
    startTicks = longs ? starts : new Stamps(Long.MIN_VALUE);
    endTicks = longs ? ends : new Stamps(Long.MAX_VALUE);
    skewedTicks = clock.skew().isZero() ? endTicks : new Stamps(Long.MAX_VALUE);
    if (!longs) {
      rank(exact);
    } else if (!clock.skew().isZero()) {
      addSkew(size);
    }
    for (int t = 0; any() && t < size; t++) {
      if (start(t) > recordedEnd(t)) {
        throw new InvalidHistoryException(
            describe.apply(t)
                + ": expected start <= end, found "
                + starts.get(t)
                + " and "
                + ends.get(t));
      }
    }
  }

  private static Time.Kind requireOneKind(@Nullable Time[] exact, IntFunction<String> describe) {
    Time first = null;
    for (int i = 0; i < exact.length; i++) {
      Time time = exact[i];
      first = first == null ? time : first;
      if (time != null && first != null && time.kind() != first.kind()) {
        throw new InvalidHistoryException(
            describe.apply(i / 2)
                + ": expected "
                + first.kind().words
                + " as each time, like the first, "
                + first
                + ", found "
                + time);
      }
    }
    return first == null ? Time.Kind.NUMBER : first.kind();
  }

  private void addSkew(int size) {
    // Whole numbers differ by more than a skew exactly when they differ by more than its floor.
    long skew = clock.skew().toNanos() / unit();
    for (int t = 0; t < size; t++) {
      skewedTicks.set(t, Math.min(ends.getLong(t), Long.MAX_VALUE - skew) + skew);
    }
  }

  /** Takes the ranks of the times as ticks, which loses no digit however many there are. */
  private void rank(@Nullable Time[] exact) {
    BigDecimal skew = BigDecimal.valueOf(clock.skew().toNanos()).divide(BigDecimal.valueOf(unit()));
    Stamps[] ticks = {startTicks, endTicks, skewedTicks};
    BigDecimal[] numbers = new BigDecimal[exact.length / 2 * 3];
    IntArrayList present = new IntArrayList();
    for (int i = 0; i < numbers.length; i++) {
      Time time = exact[i / 3 * 2 + Math.min(1, i % 3)];
      if (time != null && (i % 3 < 2 || skew.signum() > 0)) {
        numbers[i] = i % 3 < 2 ? time.number() : time.number().add(skew);
        present.add(i);
      }
    }
    present.sort((int a, int b) -> numbers[a].compareTo(numbers[b]));
    long rank = 0;
    for (int i = 0; i < present.size(); i++) {
      int at = present.getInt(i);
      rank += i > 0 && numbers[present.getInt(i - 1)].compareTo(numbers[at]) < 0 ? 1 : 0;
      ticks[at % 3].set(at / 3, rank);
    }
  }

  boolean any() {
    return !starts.isEmpty() || !ends.isEmpty();
  }

  public Clock clock() {
    return clock;
  }

  /** Returns the nanoseconds that a number counts: as declared, or else by how the times look. */
  public long unit() {
    return clock.unit() > 0 ? clock.unit() : inSeconds ? Clock.SECOND : 1;
  }

  /** Returns the clock for a part of the history, whose own times may not show the unit. */
  Clock inherited() {
    return inSeconds && !clock.skew().isZero()
        ? new Clock(unit(), clock.skew(), clock.skewFrom())
        : clock;
  }

  /** Returns whether only convention says that the times are nanoseconds. */
  public boolean isUnitAssumed() {
    return any() && clock.unit() == 0 && !inSeconds;
  }

  long start(int t) {
    return startTicks.getLong(t);
  }

  long end(int t) {
    return skewedTicks.getLong(t);
  }

  /** Returns the tick of an end without the skew. */
  public long recordedEnd(int t) {
    return endTicks.getLong(t);
  }

  public @Nullable Time exactStart(int t) {
    return starts.get(t);
  }

  public @Nullable Time exactEnd(int t) {
    return ends.get(t);
  }

  /** Returns a time as a long: itself if all are, and else in nanoseconds. */
  OptionalLong rounded(@Nullable Time time, RoundingMode mode) {
    if (time == null) {
      return OptionalLong.empty();
    }
    BigDecimal number =
        inSeconds ? time.number().multiply(BigDecimal.valueOf(unit())) : time.number();
    return OptionalLong.of(
        number
            .max(BigDecimal.valueOf(Long.MIN_VALUE))
            .min(BigDecimal.valueOf(Long.MAX_VALUE))
            .setScale(0, mode)
            .longValue());
  }

  /** Returns a transaction's start and end by name, those that it has. */
  public static Map<String, Time> of(Transaction transaction) {
    Map<String, Time> named = new LinkedHashMap<>();
    if (transaction instanceof TransactionView view) {
      Times times = view.history().times();
      Optional.ofNullable(times.exactStart(view.index()))
          .ifPresent(time -> named.put("start", time));
      Optional.ofNullable(times.exactEnd(view.index())).ifPresent(time -> named.put("end", time));
    } else {
      transaction.start().ifPresent(time -> named.put("start", Time.of(time)));
      transaction.end().ifPresent(time -> named.put("end", Time.of(time)));
    }
    return named;
  }
}
