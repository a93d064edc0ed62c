package dev.seriate.cli.view;

import dev.seriate.solver.CoreTable;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Statement;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The edges that an explanation states, each once, and the transactions that they touch. */
final class CoreGraph {
  final List<Statement.Ordering> edges;

  /** In the order of the first cycle, so that it can be drawn as a ring. */
  final List<Integer> transactions;

  private final CoreTable table;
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
    edges = List.copyOf(all);
    transactions = List.copyOf(touched);
  }

  boolean isInCycle(Statement.Ordering edge) {
    return cycles.contains(edge);
  }

  boolean isInCycle(int t) {
    return cycles.stream().anyMatch(edge -> edge.from() == t || edge.to() == t);
  }

  List<String> kinds() {
    return edges.stream().map(Statement.Ordering::kind).distinct().toList();
  }

  String name(int t) {
    return table.name(t);
  }

  static String label(Statement.Ordering edge) {
    return edge.kind() + edge.key().map(key -> "(" + key + ")").orElse("");
  }
}
