package dev.seriate.history.internal.model;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a history's times are to be read.
 *
 * @param unit the nanoseconds that a number counts, a power of ten; 0 if the file does not say
 * @param skew a precedes b in real time only if it ended more than this before b began
 * @param skewFrom who chose the skew
 */
public record Clock(long unit, Duration skew, Origin skewFrom) {
  /** Who chose a skew. */
  public enum Origin {
    FORMAT,
    FILE,
    USER
  }

  public static final long MILLISECOND = 1_000_000;
  public static final long SECOND = 1_000_000_000;

  private static final Duration MOST_SKEW = Duration.ofNanos(Long.MAX_VALUE);

  public static final Clock PLAIN = new Clock(0, Duration.ZERO, Origin.FORMAT);

  /** The units from the largest down, and their nanoseconds. */
  private static final List<String> UNITS = List.of("h", "min", "s", "ms", "us", "ns");

  private static final long[] NANOS = {3600 * SECOND, 60 * SECOND, SECOND, MILLISECOND, 1000, 1};

  /** Refuses a skew that is negative or of centuries. */
  public Clock {
    if (skew.isNegative() || skew.compareTo(MOST_SKEW) > 0) {
      throw new IllegalArgumentException(
          "expected a clock skew from zero to 292 years, found " + skew);
    }
  }

  /** Returns the nanoseconds of s, ms, us or ns, or else 0. */
  public static long unit(String name) {
    long nanos = nanos(name);
    return nanos > SECOND ? 0 : nanos;
  }

  private static long nanos(String unit) {
    String name = unit.strip().toLowerCase(Locale.ROOT).replace('µ', 'u').replace('μ', 'u');
    int index = UNITS.indexOf(name.equals("m") ? "min" : name);
    return index < 0 ? 0 : NANOS[index];
  }

  /** Reads a duration such as 100ms or 0.5s, or returns null. */
  public static @Nullable Duration duration(String text) {
    Matcher parts =
        Pattern.compile("([0-9]{1,19}(?:\\.[0-9]{1,19})?)(.{1,6})").matcher(text.strip());
    long unit = parts.matches() ? nanos(parts.group(2)) : 0;
    return unit == 0 ? null : duration(new BigDecimal(parts.group(1)), unit);
  }

  /** Returns so many units, or null unless that is whole nanoseconds and under 292 years. */
  public static @Nullable Duration duration(BigDecimal count, long unit) {
    try {
      return Duration.ofNanos(count.multiply(BigDecimal.valueOf(unit)).longValueExact());
    } catch (ArithmeticException e) {
      return null;
    }
  }

  /** Spells a duration in the largest unit that leaves it whole. */
  public static String spell(Duration duration) {
    int index = duration.isZero() ? UNITS.indexOf("s") : 0;
    while (duration.toNanos() % NANOS[index] != 0) {
      index++;
    }
    return duration.toNanos() / NANOS[index] + UNITS.get(index);
  }

  public static String spellUnit(long unit) {
    return spell(Duration.ofNanos(unit)).substring(1);
  }
}
