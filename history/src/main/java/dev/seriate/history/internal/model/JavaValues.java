package dev.seriate.history.internal.model;

import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Spells the Java objects that JSON has no type for. */
public final class JavaValues {
  private JavaValues() {}

  /**
   * Returns a simpler object that stands for one, and sorts as it does.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static @Nullable Object plain(Object object) {
    if (object instanceof byte[] bytes) {
      return new String(bytes, StandardCharsets.ISO_8859_1);
    } else if (object instanceof ByteBuffer buffer) {
      return StandardCharsets.ISO_8859_1.decode(buffer.duplicate()).toString();
    } else if (object instanceof Enum<?> constant) {
      return constant.name();
    } else if (object instanceof Character || object instanceof CharSequence) {
      return object.toString();
    } else if (object instanceof Optional<?> optional) {
      return optional.orElse(null);
    } else if (object instanceof Record) {
      return components(object);
    } else if (object.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(object))
          .mapToObj(i -> Array.get(object, i))
          .toList();
    }
    return time(object);
  }

  /** Every fraction has all its digits, or texts would not sort by time. */
  @SuppressWarnings("JavaUtilDate")
  private static Object time(Object object) {
    if (object instanceof Instant
        || object instanceof OffsetDateTime
        || object instanceof ZonedDateTime) {
      return time(LocalDateTime.ofInstant(Instant.from((TemporalAccessor) object), ZoneOffset.UTC))
          + "Z";
    } else if (object instanceof LocalDateTime time) {
      return time.toLocalDate() + "T" + time(time.toLocalTime());
    } else if (object instanceof LocalTime time) {
      return DateTimeFormatter.ofPattern("HH:mm:ss.SSSSSSSSS").format(time);
    } else if (object instanceof LocalDate || object instanceof YearMonth) {
      return object.toString();
    } else if (object instanceof Duration span) {
      return BigDecimal.valueOf(span.getSeconds()).add(BigDecimal.valueOf(span.getNano(), 9));
    } else if (object instanceof Date date) {
      try {
        return date.toInstant();
      } catch (
          UnsupportedOperationException e) { // SQL's dates and times have no instant of their own.
        return date.toString();
      }
    }
    throw new IllegalArgumentException(
        "expected a string, a number, a boolean, null, bytes, an enum, a record, a time, a UUID, a list or a map by strings, found "
            + object.getClass().getName());
  }

  private static Map<String, @Nullable Object> components(Object record) {
    Map<String, @Nullable Object> fields = new HashMap<>();
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      Method accessor = component.getAccessor();
      accessor.trySetAccessible();
      try {
        fields.put(component.getName(), accessor.invoke(record));
      } catch (ReflectiveOperationException e) {
        throw new IllegalArgumentException(
            "cannot read " + component.getName() + " of the record " + record.getClass().getName(),
            e);
      }
    }
    return fields;
  }
}
