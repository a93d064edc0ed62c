package dev.seriate.solver.internal.proof;

import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * An argument whose steps are not numbered yet.
 *
 * @param because what rules out the alternatives that are no cases
 * @param cases each other alternative, and why it fails
 */
record Reasoning(Rule rule, List<Inference> because, Map<Fact, Reasoning> cases) {
  static Reasoning cycle(List<Inference> steps) {
    return new Reasoning(
        Rule.of(Rule.Kind.CYCLE, steps.stream().mapToInt(Inference::first).toArray()),
        steps,
        Map.of());
  }

  /** Numbers the steps, each premise before what follows from it and once in a case. */
  Certificate.Argument numbered() {
    return numbered(new HashMap<>());
  }

  private Certificate.Argument numbered(Map<Fact, Integer> known) {
    List<Certificate.Step> steps = new ArrayList<>();
    int[] cited = cite(because, known, steps);
    List<Certificate.Case> branches = new ArrayList<>();
    cases.forEach(
        (assumed, reasoning) -> {
          Map<Fact, Integer> inCase = new HashMap<>(known);
          inCase.put(assumed, known.size() + 1);
          branches.add(new Certificate.Case(assumed, reasoning.numbered(inCase)));
        });
    return new Certificate.Argument(steps, rule, cited, branches);
  }

  private static int[] cite(
      List<Inference> premises, Map<Fact, Integer> known, List<Certificate.Step> steps) {
    int[] numbers = new int[premises.size()];
    for (int i = 0; i < numbers.length; i++) {
      Inference premise = premises.get(i);
      if (!known.containsKey(premise.fact())) {
        int[] because =
            cite(premise.because().stream().flatMap(List::stream).toList(), known, steps);
        // A premise of its own may have stated the same fact.
        if (known.putIfAbsent(premise.fact(), known.size() + 1) == null) {
          steps.add(new Certificate.Step(premise.fact(), premise.rule(), because));
        }
      }
      numbers[i] = Objects.requireNonNull(known.get(premise.fact()));
    }
    return numbers;
  }
}
