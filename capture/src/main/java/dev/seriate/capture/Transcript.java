package dev.seriate.capture;

import dev.seriate.history.Condition;
import dev.seriate.history.History;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.workloads.internal.Draft;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns what was captured into a history.
 *
 * <p>Each column of a row is a key, so a reader conflicts only with those who assign what it uses.
 * Each condition is a range of keys of its own, with a row for each row that meets it; a change
 * that takes a row in or out writes there, and the statement scans it.
 */
final class Transcript {
  private static final Value MEETS = new Value.Text("found");

  private final Schema schema;
  private final List<Work> works;
  private final Set<String> unseen;
  private final Set<String> stale;
  private final Map<Relation, Matches> matches = new HashMap<>();

  Transcript(Schema schema, List<Work> works, Set<String> unseen, Set<String> stale) {
    this.schema = schema;
    this.works = works;
    this.unseen = unseen;
    this.stale = stale;
  }

  private boolean readsCount(Work work, Access access) {
    return work.status == Status.COMMITTED
        && (stale.isEmpty()
            || access.frames.stream().map(Frames::method).noneMatch(stale::contains));
  }

  History history(Connection connection) throws SQLException {
    evaluateConditions(connection);
    Map<Value, Value> initial = new LinkedHashMap<>();
    for (Relation.Row row : schema.initial) {
      row.table()
          .columns()
          .forEach(column -> initial.put(Value.of(row.cell(column)), row.value(column)));
      metBy(row.table(), row)
          .forEach(condition -> initial.put(Value.of(List.of(condition, row.key())), MEETS));
    }
    List<Draft> drafts = new ArrayList<>();
    long origin = works.stream().mapToLong(work -> work.start).min().orElse(0);
    for (Work work : works) {
      Draft draft = null;
      String onServer = null;
      for (Access access : work.accesses) {
        draft = draft == null ? begin(work, origin, drafts) : draft;
        if (readsCount(work, access)) {
          addReads(access, draft);
        }
        for (Access.Change change : access.changes) {
          // A driver may commit a batch in parts.
          draft =
              onServer == null || onServer.equals(change.transaction())
                  ? draft
                  : begin(work, origin, drafts);
          onServer = change.transaction();
          addChange(access, change, readsCount(work, access), draft);
        }
      }
    }
    drafts.removeIf(draft -> draft.operations().isEmpty());
    Set<Value> used =
        drafts.stream()
            .flatMap(draft -> draft.operations().stream())
            .map(Operation::key)
            .collect(Collectors.toSet());
    initial.keySet().removeIf(key -> key instanceof Value.Text && !used.contains(key));
    return Draft.history(initial, drafts);
  }

  private static Draft begin(Work work, long origin, List<Draft> drafts) {
    Draft draft = new Draft(drafts.size() + 1);
    draft.setStatus(work.status);
    draft.setStart(work.start - origin);
    if (work.end != Long.MAX_VALUE) {
      draft.setEnd(work.end - origin);
    }
    draft.fields().put("label", work.label);
    drafts.add(draft);
    return draft;
  }

  private void evaluateConditions(Connection connection) throws SQLException {
    Map<Relation, Map<String, Access>> conditions = new HashMap<>();
    List<Relation.Row> versions = new ArrayList<>(schema.initial);
    for (Work work : works) {
      for (Access access : work.accesses) {
        String name = readsCount(work, access) ? Matches.name(access) : null;
        if (name != null && !unseen.contains(access.query.sources.get(0).table().name())) {
          conditions
              .computeIfAbsent(access.query.sources.get(0).table(), none -> new HashMap<>())
              .putIfAbsent(name, access);
        }
        access.changes.forEach(change -> Stream.ofNullable(change.after()).forEach(versions::add));
      }
    }
    for (Map.Entry<Relation, Map<String, Access>> table : conditions.entrySet()) {
      Set<Map<?, ?>> distinct =
          versions.stream()
              .filter(row -> row.table().equals(table.getKey()))
              .map(Relation.Row::values)
              .collect(Collectors.toSet());
      Matches met = new Matches(table.getKey());
      Schema.inTransaction(connection, () -> met.evaluate(connection, distinct, table.getValue()));
      matches.put(table.getKey(), met);
    }
  }

  private List<String> metBy(Relation table, Relation.@Nullable Row row) {
    Matches met = matches.get(table);
    return met == null ? List.of() : met.metBy(row);
  }

  private void addReads(Access access, Draft draft) {
    String condition = Matches.name(access);
    Matches met = condition == null ? null : matches.get(access.query.sources.get(0).table());
    List<Relation.Row> found =
        Stream.concat(
                access.reads.stream().map(Access.Read::row),
                access.changes.stream().filter(access::isOwn).map(Access.Change::before))
            .filter(Objects::nonNull)
            .toList();
    if (condition != null && met != null && met.explains(condition, found)) {
      // No value sorts after the empty object.
      draft.scan(
          Condition.all().keys(List.of(condition), List.of(condition, Map.of())),
          found.stream()
              .map(Relation.Row::key)
              .distinct()
              .map(key -> Value.of(List.of(List.of(condition, key), MEETS)))
              .toList());
      note(access, draft);
    }
    access.reads.stream().distinct().forEach(read -> addRead(access, read, draft));
  }

  private void addRead(Access access, Access.Read read, Draft draft) {
    for (String column :
        unseen.contains(read.row().table().name()) ? List.<String>of() : read.columns()) {
      note(
          access,
          draft.add(Operation.Kind.READ, read.row().cell(column), read.row().value(column)));
    }
  }

  private void addChange(Access access, Access.Change change, boolean reads, Draft draft) {
    Relation table = change.table();
    Relation.Row before = change.before();
    Relation.Row after = change.after();
    if (unseen.contains(table.name())) {
      return;
    }
    if (reads && before != null && access.isOwn(change)) {
      addRead(access, new Access.Read(before, access.query.sources.get(0).used()), draft);
    }
    boolean inPlace = before != null && after != null && before.key().equals(after.key());
    for (String column : table.columns()) {
      if (before != null && !inPlace) {
        note(access, draft.add(Operation.Kind.DELETE, before.cell(column), null));
      }
      boolean assigned =
          change.direct()
              && table.equals(access.query.target)
              && access.query.assigned.contains(column);
      if (after != null
          && (before == null
              || !inPlace
              || assigned
              || !before.value(column).equals(after.value(column)))) {
        note(access, draft.add(Operation.Kind.WRITE, after.cell(column), after.value(column)));
      }
    }
    for (String condition : metBy(table, before)) {
      if (before != null && !(inPlace && metBy(table, after).contains(condition))) {
        note(access, draft.add(Operation.Kind.DELETE, List.of(condition, before.key()), null));
      }
    }
    for (String condition : metBy(table, after)) {
      if (after != null && !(inPlace && metBy(table, before).contains(condition))) {
        note(access, draft.add(Operation.Kind.WRITE, List.of(condition, after.key()), MEETS));
      }
    }
  }

  private static void note(Access access, Draft draft) {
    draft.note("sql", access.shown());
    draft.note("at", access.place());
  }
}
