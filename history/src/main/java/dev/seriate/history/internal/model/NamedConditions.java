package dev.seriate.history.internal.model;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The conditions that a history declares. It gives each name in a scan its meaning. */
public final class NamedConditions {
  private final Map<String, NamedCondition> declared = new HashMap<>();

  NamedConditions() {}

  /** Declares what meets a condition. Returns false if its name has another meaning already. */
  public boolean declare(String name, List<List<Value>> versions) {
    NamedCondition condition = NamedCondition.of(name, versions);
    return declared.computeIfAbsent(name, fresh -> condition).equals(condition);
  }

  /** Returns what meets each condition that a history's scans name, among its own keys. */
  static Map<String, List<List<Value>>> listed(Recording history) {
    Map<String, List<List<Value>>> listed = new LinkedHashMap<>();
    for (NamedCondition condition : used(history).values()) {
      List<List<Value>> pairs = new ArrayList<>();
      for (Value key : condition.keys()) {
        if (history.keys().find(key) >= 0) {
          condition.values(key).forEach(value -> pairs.add(List.of(key, value)));
        }
      }
      listed.put(condition.name(), Collections.unmodifiableList(pairs));
    }
    return Collections.unmodifiableMap(listed);
  }

  private static Map<String, NamedCondition> used(Recording history) {
    Map<String, NamedCondition> used = new LinkedHashMap<>();
    for (Scan scan : history.scans().all()) {
      NamedCondition condition = scan.asked().where();
      if (condition != null) {
        used.putIfAbsent(condition.name(), condition);
      }
    }
    return used;
  }

  /** Puts the versions that meet it in the place of each name or predicate in a builder's scans. */
  void resolve(RecordingBuilder history, RowIndex index) {
    Map<String, NamedCondition> known = null;
    for (int i = 0; i < history.scans.size(); i++) {
      Scan scan = history.scans.get(i);
      NamedCondition condition = scan.asked().where();
      if (condition == null || condition.isListed()) {
        continue;
      } else if (known == null) {
        // A part of a history cannot give a name another meaning.
        known = history.whole != null ? used(history.whole) : evaluated(history, index);
      }
      NamedCondition meaning = known.get(condition.name());
      if (meaning == null) {
        throw new InvalidHistoryException(
            history.headers.describe(scan.transaction())
                + ": expected a condition that the history declares, found "
                + condition
                + "; list the versions that meet it, as in a first line {\"conditions\": {"
                + condition
                + ": [[1, \"open\"]]}}");
      }
      history.scans.set(i, scan.asking(scan.asked().withWhere(meaning)));
    }
  }

  /**
   * Adds the predicates. Each sees only the versions that meet the rest of its scan's condition.
   */
  private Map<String, NamedCondition> evaluated(RecordingBuilder history, RowIndex index) {
    Map<String, BitSet> tested = new HashMap<>();
    Map<String, BitSet> met = new HashMap<>();
    Set<Filter> done = new HashSet<>();
    for (Scan scan : history.scans) {
      NamedCondition condition = scan.asked().where();
      if (condition == null || !condition.isPredicate() || !done.add(scan.asked())) {
        continue;
      }
      BitSet seen = tested.computeIfAbsent(condition.name(), name -> new BitSet());
      BitSet meeting = met.computeIfAbsent(condition.name(), name -> new BitSet());
      for (int version : index.versionsMatching(scan.asked().withWhere(null))) {
        List<Value> row = row(history, version);
        boolean meets = condition.test(row.get(0), row.get(1));
        if (seen.get(version) && meeting.get(version) != meets) {
          throw new InvalidHistoryException(
              history.headers.describe(scan.transaction())
                  + ": expected one meaning for the condition "
                  + condition
                  + ", but its predicates disagree on "
                  + row.get(0)
                  + " = "
                  + row.get(1)
                  + "; put its parameters in its name");
        }
        seen.set(version);
        meeting.set(version, meets);
      }
    }
    met.forEach(
        (name, versions) ->
            declared.put(
                name,
                NamedCondition.of(
                    name, versions.stream().mapToObj(version -> row(history, version)).toList())));
    return declared;
  }

  private static List<Value> row(RecordingBuilder history, int version) {
    return List.of(
        history.keys.get(history.versions.key(version)), history.versions.value(version));
  }
}
