package dev.seriate.history.internal.model;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A start or an end, exactly as recorded.
 *
 * @param number for a date, its seconds since 1970
 * @param date the text of a date, or null for a number
 */
public record Time(Kind kind, BigDecimal number, @Nullable String date) {
  /** Times of different kinds cannot be compared. */
  public enum Kind {
    NUMBER("a number"),
    INSTANT("a date with an offset"),
    LOCAL("a date without an offset");

    final String words;

    Kind(String words) {
      this.words = words;
    }
  }

  public static final String EXPECTED =
      "a number or an ISO 8601 instant such as 2030-01-02T10:00:00.120Z";

  private static final int MOST_DIGITS = 60;

  /** A holder, so that only histories with dates compile the pattern. */
  private static final class Dates {
    static final Pattern SPELLING =
        Pattern.compile(
            "(?i)(\\d{4})-?(\\d\\d)-?(\\d\\d)[T ](\\d\\d):?(\\d\\d)(?::?(\\d\\d)(?:[.,](\\d{1,60}))?)? ?(Z|UTC|GMT|[-+]\\d\\d(?::?\\d\\d)?)?(?:\\[[\\w/+-]{1,60}])?");
  }

  public static Time of(long number) {
    return new Time(Kind.NUMBER, BigDecimal.valueOf(number), null);
  }

  /** Returns null for a number too long to be a time. An exponent counts as a decimal point. */
  public static @Nullable Time of(BigDecimal number) {
    return number.scale() > MOST_DIGITS || (long) number.precision() - number.scale() > MOST_DIGITS
        ? null
        : new Time(Kind.NUMBER, number.scale() < 0 ? number.setScale(1) : number, null);
  }

  /** Reads a date and time as ISO 8601 or SQL spell it, or returns null. */
  public static @Nullable Time ofDate(String text) {
    Matcher parts = Dates.SPELLING.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    String offset = parts.group(8);
    try {
      long seconds =
          LocalDate.of(part(parts, 1), part(parts, 2), part(parts, 3))
              .toEpochSecond(
                  LocalTime.of(part(parts, 4), part(parts, 5), part(parts, 6)),
                  offset == null || Character.isLetter(offset.charAt(0))
                      ? ZoneOffset.UTC
                      : ZoneOffset.of(offset));
      BigDecimal fraction =
          parts.group(7) == null ? BigDecimal.ZERO : new BigDecimal("." + parts.group(7));
      return new Time(
          offset == null ? Kind.LOCAL : Kind.INSTANT,
          fraction.add(BigDecimal.valueOf(seconds)),
          text);
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int part(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }

  boolean isLong() {
    return date == null && number.scale() == 0 && number.unscaledValue().bitLength() < Long.SIZE;
  }

  /** Returns whether it is a date or has a decimal point. */
  boolean suggestsSeconds() {
    return date != null || number.scale() > 0;
  }

  /** Returns it for a JSON tree. */
  public Object tree() {
    return date != null ? date : isLong() ? (Object) number.longValue() : number;
  }

  @Override
  public String toString() {
    return date != null ? date : number.toPlainString();
  }
}
