package dev.seriate.report.internal;

import dev.seriate.solver.CoreTable;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Statement;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The edges that an explanation states, each once, and the nodes that they touch. A node is a
 * transaction's index, or the complement of a fold's where a long chain passes through that fold.
 */
final class CoreGraph {
  /** Fewer folded transactions than this are drawn one by one. */
  private static final int FEWEST_MERGED = 3;

  final List<Statement.Ordering> edges;

  /** In the order of the first cycle, so that it can be drawn as a ring. */
  final List<Integer> nodes;

  private final CoreTable table;
  private final Map<Integer, Integer> merged = new HashMap<>();
  private final Set<Statement.Ordering> cycles = new HashSet<>();

  CoreGraph(Counterexample violation) {
    table = violation.table();
    Set<Statement.Ordering> all = new LinkedHashSet<>();
    Set<Integer> touched = new LinkedHashSet<>();
    for (Statement step : violation.steps()) {
      all.addAll(step.orderings());
      if (step.role().equals("conclusion")) {
        cycles.addAll(step.orderings());
        step.orderings().forEach(edge -> touched.add(edge.from()));
      }
    }
    all.forEach(edge -> touched.addAll(List.of(edge.from(), edge.to())));
    List<CoreTable.Fold> folds = table.folds();
    for (int i = 0; i < folds.size(); i++) {
      List<Integer> members = folds.get(i).indexes().stream().filter(touched::contains).toList();
      if (members.size() >= FEWEST_MERGED) {
        for (int t : members) {
          merged.put(t, ~i);
        }
      }
    }
    edges =
        all.stream()
            .filter(edge -> node(edge.from()) >= 0 || node(edge.from()) != node(edge.to()))
            .toList();
    nodes = touched.stream().map(this::node).distinct().toList();
  }

  int node(int t) {
    return merged.getOrDefault(t, t);
  }

  boolean isInCycle(Statement.Ordering edge) {
    return cycles.contains(edge);
  }

  boolean isInCycle(int node) {
    return cycles.stream().anyMatch(edge -> node(edge.from()) == node || node(edge.to()) == node);
  }

  List<String> kinds() {
    return edges.stream().map(Statement.Ordering::kind).distinct().toList();
  }

  String name(int node) {
    return node >= 0 ? table.name(node) : Collections.frequency(merged.values(), node) + " others";
  }

  static String label(Statement.Ordering edge) {
    return edge.kind() + edge.key().map(key -> "(" + key + ")").orElse("");
  }
}
