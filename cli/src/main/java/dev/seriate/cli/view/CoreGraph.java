package dev.seriate.cli.view;

import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Statement;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The edges that an explanation states, each once, and the transactions that they touch. */
final class CoreGraph {
  final List<Statement.Ordering> edges;

  /** In the order of the first cycle, so that it can be drawn as a ring. */
  final List<Integer> transactions;

  CoreGraph(Counterexample violation) {
    Set<Statement.Ordering> all = new LinkedHashSet<>();
    Set<Integer> touched = new LinkedHashSet<>();
    for (Statement step : violation.steps()) {
      all.addAll(step.orderings());
      if (step.role().equals("conclusion")) {
        step.orderings().forEach(edge -> touched.add(edge.from()));
      }
    }
    all.forEach(edge -> touched.addAll(List.of(edge.from(), edge.to())));
    edges = List.copyOf(all);
    transactions =
        all.isEmpty()
            ? IntStream.range(0, violation.core().transactions().size()).boxed().toList()
            : List.copyOf(touched);
  }

  static String label(Statement.Ordering edge) {
    return edge.kind() + edge.key().map(key -> "(" + key + ")").orElse("");
  }
}
