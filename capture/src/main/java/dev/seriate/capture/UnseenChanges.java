package dev.seriate.capture;

import dev.seriate.history.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the tables that were changed past the capture, whose reads would seem to come from nowhere.
 */
final class UnseenChanges {
  private UnseenChanges() {}

  /**
   * Each version that was met must be one that was there at first or was reported, and inserts and
   * deletes must add up.
   */
  static Set<String> tables(List<Relation.Row> initial, List<Work> works, List<Relation.Row> last) {
    Set<String> known = new HashSet<>();
    Map<String, Integer> balance = new HashMap<>();
    Map<String, String> tableOf = new HashMap<>();
    Set<String> doubtful = new HashSet<>();
    List<Relation.Row> met = new ArrayList<>(last);
    BiConsumer<Relation.Row, Integer> count =
        (row, step) -> {
          balance.merge(row.key(), step, Integer::sum);
          tableOf.put(row.key(), row.table().name());
        };
    for (Relation.Row row : initial) {
      known.add(row.xmin() + row.key());
      count.accept(row, 1);
    }
    last.forEach(row -> count.accept(row, -1));
    for (Work work : works) {
      for (Access access : work.accesses) {
        access.reads.forEach(read -> met.add(read.row()));
        for (Access.Change change : access.changes) {
          Stream.ofNullable(change.before()).forEach(met::add);
          Stream.ofNullable(change.after()).forEach(row -> known.add(row.xmin() + row.key()));
          if (work.status == Status.COMMITTED) {
            Stream.ofNullable(change.before()).forEach(row -> count.accept(row, -1));
            Stream.ofNullable(change.after()).forEach(row -> count.accept(row, 1));
          } else if (work.status == Status.UNKNOWN && !work.failed) {
            Stream.of(change.before(), change.after())
                .filter(Objects::nonNull)
                .forEach(row -> doubtful.add(row.key()));
          }
        }
      }
    }
    Set<String> tables = undone(works, last);
    met.stream()
        .filter(row -> !known.contains(row.xmin() + row.key()))
        .forEach(row -> tables.add(row.table().name()));
    balance.forEach(
        (key, sum) -> {
          if (sum != 0 && !doubtful.contains(key)) {
            tables.add(Objects.requireNonNull(tableOf.get(key)));
          }
        });
    return tables;
  }

  /**
   * A function that catches an exception undoes writes that were reported. Then a version is
   * replaced twice, or is still there.
   */
  private static Set<String> undone(List<Work> works, List<Relation.Row> last) {
    Set<String> ended =
        last.stream()
            .map(row -> row.xmin() + row.key())
            .collect(Collectors.toCollection(HashSet::new));
    Set<String> tables = new TreeSet<>();
    for (Work work : works) {
      Set<String> own = new HashSet<>();
      for (Access.Change change :
          work.accesses.stream().flatMap(access -> access.changes.stream()).toList()) {
        Relation.Row before = change.before();
        if (work.status == Status.COMMITTED
            && before != null
            && !own.contains(before.xmin() + before.key())
            && !ended.add(before.xmin() + before.key())) {
          tables.add(change.table().name());
        }
        Stream.ofNullable(change.after()).forEach(row -> own.add(row.xmin() + row.key()));
      }
    }
    return tables;
  }
}
