package dev.seriate.solver.internal.proof;

import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.List;

/**
 * A fact with all that it rests on.
 *
 * @param because for each other alternative of the rule, in turn, the chain that rules it out
 * @param cost how much a reader must take in, its premises included
 */
record Inference(Fact fact, Rule rule, List<List<Inference>> because, int cost) {
  static Inference of(Fact fact, Rule rule, List<List<Inference>> because) {
    return new Inference(fact, rule, because, 0);
  }

  static Inference outright(int first, int second, Rule rule) {
    return of(new Fact.Before(first, second), rule, List.of());
  }

  /** Returns the transaction that an ordering puts first. */
  int first() {
    return ((Fact.Before) fact).first();
  }
}
