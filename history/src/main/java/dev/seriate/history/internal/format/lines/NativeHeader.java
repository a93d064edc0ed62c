package dev.seriate.history.internal.format.lines;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.Clock;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Origins;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads what the first record of a native file says beside the initial values. */
final class NativeHeader {
  private NativeHeader() {}

  static void read(Map<String, @Nullable Object> header, Reading reading, long line) {
    readClock(header, reading, line);
    Origins.declare(reading.builder(), header.get("database"));
    Object conditions = header.get("conditions");
    if (conditions instanceof Map<?, ?> byName) {
      byName.forEach((name, versions) -> readCondition(name.toString(), versions, reading, line));
    } else if (conditions != null) {
      throw reading.expected(
          line,
          "an object such as {\"open\": [[1, \"new\"]]} as the conditions",
          JsonTrees.write(conditions));
    }
  }

  private static void readCondition(
      String name, @Nullable Object versions, Reading reading, long line) {
    String place = " in the condition " + Literals.quote(name);
    if (!(versions instanceof List<?> rows)) {
      throw reading.expected(
          line, "an array of [key, value] pairs" + place, JsonTrees.write(versions));
    }
    List<List<Value>> pairs = new ArrayList<>();
    for (Object row : rows) {
      if (!(row instanceof List<?> pair) || pair.size() != 2 || pair.get(0) == null) {
        throw reading.expected(line, "a pair of key and value" + place, JsonTrees.write(row));
      }
      pairs.add(List.of(Value.of(pair.get(0)), Value.of(pair.get(1))));
    }
    reading.condition(line, name, pairs);
  }

  private static void readClock(Map<String, @Nullable Object> header, Reading reading, long line) {
    Object unit = header.get("timeUnit");
    Object skew = header.get("clockSkew");
    Duration duration = skew == null ? Duration.ZERO : Clock.duration(skew.toString());
    if (unit != null && Clock.unit(unit.toString()) == 0) {
      throw reading.expected(line, "s, ms, us or ns as the timeUnit", JsonTrees.write(unit));
    } else if (duration == null) {
      throw reading.expected(
          line, "a duration such as \"100ms\" as the clockSkew", JsonTrees.write(skew));
    } else if (unit != null || skew != null) {
      reading
          .builder()
          .clock(
              new Clock(
                  unit == null ? 0 : Clock.unit(unit.toString()), duration, Clock.Origin.FILE));
    }
  }
}
