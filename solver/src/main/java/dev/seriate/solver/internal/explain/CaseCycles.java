package dev.seriate.solver.internal.explain;

import dev.seriate.history.Isolation;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.kernel.internal.Rules;
import dev.seriate.solver.internal.core.Core;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * Lists the cycles in an argument against serializability, from which its anomaly is named.
 *
 * <p>Each case ends in a cycle. A step that rules out an alternative also stands for one: the cycle
 * that the alternative would close. So whatever the version order and the sources are, the core has
 * one of these.
 */
final class CaseCycles {
  private final Rules rules;
  private final List<Dependency> known = new ArrayList<>();
  private final List<List<Dependency>> cycles = new ArrayList<>();

  private CaseCycles(Core core) {
    rules = new Rules(core.history(), Isolation.SERIALIZABLE, core.needs());
  }

  /** Returns them in the order of the text, so the one that concludes it is the last. */
  static List<List<Dependency>> of(Core core, Certificate.Argument argument) {
    CaseCycles found = new CaseCycles(core);
    found.add(argument);
    return found.cycles;
  }

  private void add(Certificate.Argument argument) {
    int first = known.size();
    Dependency.addSteps(argument, known);
    for (Dependency step : known.subList(first, known.size())) {
      if (!step.because().isEmpty() && step.rule().kind() != Rule.Kind.CYCLE) {
        addRuledOut(step.rule(), List.of(step.fact()), step.because());
      }
    }
    List<Dependency> because = Dependency.cited(argument.because(), known);
    if (argument.rule().kind() == Rule.Kind.CYCLE && argument.cases().isEmpty()) {
      cycles.add(because);
    } else {
      addRuledOut(
          argument.rule(),
          argument.cases().stream().map(Certificate.Case::assumed).toList(),
          because);
    }
    int outside = known.size();
    for (Certificate.Case branch : argument.cases()) {
      known.add(new Dependency(branch.assumed(), argument.rule(), List.of(), true));
      add(branch.argument());
      known.subList(outside, known.size()).clear();
    }
  }

  private void addRuledOut(Rule rule, List<Fact> left, List<Dependency> because) {
    Iterator<Dependency> premises = because.iterator();
    for (Fact alternative : rules.alternatives(rule)) {
      if (left.contains(alternative)) {
        continue;
      }
      if (alternative instanceof Fact.Before order) {
        List<Dependency> cycle =
            new ArrayList<>(List.of(new Dependency(order, rule, List.of(), true)));
        do {
          cycle.add(premises.next());
        } while (cycle.get(cycle.size() - 1).second() != order.first());
        cycles.add(cycle);
      } else {
        premises.next();
      }
    }
  }
}
