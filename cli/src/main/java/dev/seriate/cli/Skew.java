package dev.seriate.cli;

import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Clock;
import dev.seriate.history.internal.model.Recording;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/**
 * The value of {@code --clock-skew}.
 *
 * @param count a number that was given with no unit, and so counts that of the file
 */
record Skew(@Nullable Duration duration, BigDecimal count) {
  static Skew parse(String text) {
    Duration duration = Clock.duration(text);
    BigDecimal count = duration == null ? Literals.number(text.strip()) : BigDecimal.ZERO;
    if (count == null || count.signum() < 0) {
      throw new TypeConversionException(
          "expected a duration such as 100ms, in ns, us, ms, s, min or h, found '" + text + "'");
    }
    return new Skew(duration, count);
  }

  Recording applyTo(Recording history) {
    Duration skew = duration != null ? duration : Clock.duration(count, history.times().unit());
    if (skew == null) {
      throw new UsageException(
          "--clock-skew: expected whole nanoseconds and under 292 years, found "
              + count
              + " "
              + Clock.spellUnit(history.times().unit()));
    }
    return history.withClockSkew(skew);
  }

  /** Says what was assumed about the clocks. */
  static Optional<String> remark(Recording history) {
    String skew = Clock.spell(history.clockSkew());
    if (history.clockSkew().isZero()) {
      return Optional.empty();
    } else if (history.times().clock().skewFrom() != Clock.Origin.USER) {
      return Optional.of(
          "its times come from several clocks, so a clock skew of "
              + skew
              + " is allowed; --clock-skew sets another");
    }
    return history.times().isUnitAssumed()
        ? Optional.of(
            "the clock skew is "
                + history.clockSkew().toNanos()
                + " in the unit of its times, which is taken to be the nanosecond; for another, give the skew as a bare number")
        : Optional.empty();
  }
}
