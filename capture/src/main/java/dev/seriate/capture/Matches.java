package dev.seriate.capture;

import dev.seriate.history.internal.model.JsonTrees;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Has the server say which versions of a table's rows meet each condition, so that a statement's
 * misses are known.
 */
final class Matches {
  /** By the condition as it is shown, the values of the rows that meet it. */
  private final Map<String, Set<Map<?, ?>>> meeting = new HashMap<>();

  private final Map<Map<?, ?>, List<String>> metBy = new HashMap<>();
  private final Relation table;

  Matches(Relation table) {
    this.table = table;
  }

  /** Returns a statement's condition as it is shown, or null if its misses are not followed. */
  static @Nullable String name(Access access) {
    Query query = access.query;
    // A row that was found by its key leaves nothing to miss.
    if (query.condition == null
        || !access.complete
        || (query.byKey && !(access.reads.isEmpty() && access.changes.isEmpty()))) {
      return null;
    }
    return query.sources.get(0).table().name()
        + " where "
        + access.filled(query.condition, query.conditionParameters::get);
  }

  void evaluate(
      Connection connection, Collection<Map<?, ?>> distinct, Map<String, Access> conditions)
      throws SQLException {
    List<Map<?, ?>> versions = List.copyOf(distinct);
    try (PreparedStatement fill =
        connection.prepareStatement(
            "CREATE TEMPORARY TABLE seriate_versions ON COMMIT DROP AS SELECT * FROM jsonb_populate_recordset(NULL::"
                + table.quoted()
                + ", ?::jsonb) WITH ORDINALITY")) {
      fill.setString(1, JsonTrees.write(versions));
      fill.execute();
    }
    Savepoint sound = connection.setSavepoint();
    for (Map.Entry<String, Access> condition : conditions.entrySet()) {
      Query query = condition.getValue().query;
      try (PreparedStatement select =
          connection.prepareStatement(
              "SELECT ordinality FROM seriate_versions AS "
                  + query.sources.get(0).alias()
                  + " WHERE "
                  + query.condition)) {
        for (int i = 0; i < query.conditionParameters.size(); i++) {
          Objects.requireNonNull(
                  condition.getValue().parameters.get(query.conditionParameters.get(i)))
              .set(select, i + 1);
        }
        Set<Map<?, ?>> met = new HashSet<>();
        try (ResultSet row = select.executeQuery()) {
          while (row.next()) {
            met.add(versions.get(row.getInt(1) - 1));
          }
        }
        meeting.put(condition.getKey(), met);
        met.forEach(
            values ->
                metBy.computeIfAbsent(values, none -> new ArrayList<>()).add(condition.getKey()));
      } catch (SQLException | ReflectiveOperationException e) {
        // It fails on some other version, as by a division by zero, so its misses are not followed.
        connection.rollback(sound);
      }
    }
  }

  /**
   * Returns whether a condition was evaluated, and agrees with the rows that a statement found by
   * it.
   */
  boolean explains(String condition, List<Relation.Row> found) {
    Set<Map<?, ?>> met = meeting.get(condition);
    return met != null && found.stream().allMatch(row -> met.contains(row.values()));
  }

  List<String> metBy(Relation.@Nullable Row row) {
    return row == null ? List.of() : metBy.getOrDefault(row.values(), List.of());
  }
}
