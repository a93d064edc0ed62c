package dev.seriate.capture;

import java.lang.reflect.Method;
import java.sql.PreparedStatement;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One run of a statement: where it came from, and the rows that it read and changed. */
final class Access {
  /** A call that set a parameter, so that it can be made again on another statement. */
  record Parameter(Method setter, @Nullable Object[] arguments) {
    void set(PreparedStatement statement, int index) throws ReflectiveOperationException {
      @Nullable Object[] moved = arguments.clone();
      moved[0] = index;
      setter.invoke(statement, moved);
    }

    String spelt() {
      Object value = setter.getName().equals("setNull") ? null : arguments[1];
      return value == null || value instanceof Number || value instanceof Boolean
          ? String.valueOf(value)
          : "'"
              + (value instanceof byte[] bytes
                      ? "\\x" + HexFormat.of().formatHex(bytes)
                      : value.toString())
                  .replace("'", "''")
              + "'";
    }
  }

  /**
   * What a trigger reported.
   *
   * @param direct false if another trigger made the change
   */
  record Change(
      Relation table,
      Relation.@Nullable Row before,
      Relation.@Nullable Row after,
      String transaction,
      boolean direct) {}

  /** A row, and the columns of it that were used. */
  record Read(Relation.Row row, List<String> columns) {}

  final Query query;
  final Map<Integer, Parameter> parameters;
  final List<StackTraceElement> frames;
  final List<Read> reads = new ArrayList<>();
  final List<Change> changes = new ArrayList<>();

  /** Whether all the rows that met its condition are known. */
  volatile boolean complete;

  private @Nullable String shown;
  private @Nullable String place;

  Access(Query query, Map<Integer, Parameter> parameters, List<StackTraceElement> frames) {
    this.query = query;
    this.parameters = Map.copyOf(parameters);
    this.frames = frames;
  }

  /** Takes the rows behind one row of the result, one for each table. */
  synchronized void saw(String rows) {
    List<?> pairs = Relation.parse(rows);
    for (int i = 0; i < pairs.size() && pairs.size() == query.sources.size(); i++) {
      Query.Source source = query.sources.get(i);
      reads.add(
          new Read(
              source.table().row((List<?>) Objects.requireNonNull(pairs.get(i))), source.used()));
    }
  }

  /** Takes a notice. A change has read its row, and the trigger has the version that counted. */
  synchronized void notice(String message, Schema schema) {
    if (message.startsWith(Schema.SAW)) {
      saw(message.substring(Schema.SAW.length()));
      return;
    }
    List<?> parts = Relation.parse(message.substring(Schema.CHANGED.length()));
    Relation table = schema.tables.get(String.valueOf(parts.get(0)));
    if (table != null) {
      Change change =
          new Change(
              table,
              parts.get(3) instanceof List<?> old ? table.row(old) : null,
              parts.get(4) instanceof List<?> fresh ? table.row(fresh) : null,
              String.valueOf(parts.get(1)),
              Long.valueOf(1).equals(parts.get(2)));
      changes.add(change);
    }
  }

  /** Returns whether a change is one of the statement's own, whose row it read. */
  boolean isOwn(Change change) {
    return query.changes
        && change.direct
        && change.before != null
        && !query.sources.isEmpty()
        && query.sources.get(0).table().equals(change.table);
  }

  String shown() {
    if (shown == null) {
      shown = filled(query.text, mark -> mark + 1);
    }
    return shown;
  }

  String place() {
    if (place == null) {
      place = Frames.place(frames);
    }
    return place;
  }

  /** Puts parameters, by their indexes, in the place of the question marks. */
  String filled(String sql, IntUnaryOperator index) {
    int[] count = {0};
    return Pattern.compile("'[^']*'|\\?\\??")
        .matcher(sql)
        .replaceAll(
            match -> {
              Parameter parameter =
                  match.group().equals("?") ? parameters.get(index.applyAsInt(count[0]++)) : null;
              return Matcher.quoteReplacement(
                  parameter == null ? match.group() : parameter.spelt());
            });
  }
}
