package dev.seriate.cli.view;

import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.explain.Sentence;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The edges that an explanation states, each once, and the transactions that they touch. */
final class CoreGraph {
  final List<Sentence.Edge> edges;

  /** In the order of the first cycle, so that it can be drawn as a ring. */
  final List<Integer> transactions;

  CoreGraph(Explanation explanation) {
    Set<Sentence.Edge> all = new LinkedHashSet<>();
    Set<Integer> touched = new LinkedHashSet<>();
    for (Sentence sentence : explanation.sentences()) {
      all.addAll(sentence.edges());
      if (sentence.role() == Sentence.Role.CONCLUSION) {
        sentence.edges().forEach(edge -> touched.add(edge.from()));
      }
    }
    all.forEach(edge -> touched.addAll(List.of(edge.from(), edge.to())));
    edges = List.copyOf(all);
    transactions =
        all.isEmpty()
            ? IntStream.range(0, explanation.core().history().size()).boxed().toList()
            : List.copyOf(touched);
  }

  static String label(Sentence.Edge edge) {
    return edge.key().isEmpty() ? edge.kind() : edge.kind() + "(" + edge.key() + ")";
  }
}
