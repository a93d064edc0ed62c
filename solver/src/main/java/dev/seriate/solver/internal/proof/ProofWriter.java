package dev.seriate.solver.internal.proof;

import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Writes a search's clauses, and the inferences under them, as a proof for the kernel. Until the
 * end, given clauses are numbered down from -1 and learnt ones up from 1.
 */
final class ProofWriter {
  private final IntFunction<Fact> meaning;
  private final List<Fact> variables = new ArrayList<>();
  private final Map<Fact, Integer> literals = new HashMap<>();
  private final Int2IntMap renamed = new Int2IntOpenHashMap();
  private final List<Rule> given = new ArrayList<>();
  private final List<Certificate.Learnt> learnt = new ArrayList<>();
  private final Map<Fact, Integer> units = new HashMap<>();

  ProofWriter(IntFunction<Fact> meaning) {
    this.meaning = meaning;
  }

  /** Returns a clause at least as strong as one that the search was given. */
  int derive(int[] clause, Derivation.Premises premises) {
    int[] own = rename(clause);
    IntArrayList hints = new IntArrayList();
    premises.facts.forEach(fact -> hints.add(unit(fact)));
    hints.add(give(premises.rule));
    return hints.size() == 1 ? hints.getInt(0) : add(own, hints.toIntArray());
  }

  int learn(int[] clause, int[] hints) {
    return add(rename(clause), hints);
  }

  private int[] rename(int[] clause) {
    int[] own = new int[clause.length];
    for (int i = 0; i < own.length; i++) {
      int variable = Math.abs(clause[i]);
      if (!renamed.containsKey(variable)) {
        renamed.put(variable, literal(meaning.apply(variable)));
      }
      own[i] = Integer.signum(clause[i]) * renamed.get(variable);
    }
    return own;
  }

  private int literal(Fact fact) {
    if (!literals.containsKey(fact)) {
      variables.add(fact);
      literals.put(fact, variables.size());
      literals.put(fact.negated(), -variables.size());
    }
    return Objects.requireNonNull(literals.get(fact));
  }

  /** Returns a clause that states just an inference's fact. */
  private int unit(Inference inference) {
    Integer known = units.get(inference.fact());
    if (known != null) {
      return known;
    }
    IntArrayList hints = new IntArrayList();
    for (List<Inference> chain : inference.because()) {
      hints.add(chain.size() == 1 ? unit(chain.get(0)) : unit(joined(chain)));
    }
    hints.add(give(inference.rule()));
    int[] clause = {literal(inference.fact())};
    int unit = hints.size() == 1 ? hints.getInt(0) : add(clause, hints.toIntArray());
    units.put(inference.fact(), unit);
    return unit;
  }

  /** The ends of a chain are in its order, or it would be a cycle. */
  private static Inference joined(List<Inference> chain) {
    int last = ((Fact.Before) chain.get(chain.size() - 1).fact()).second();
    int[] members =
        IntStream.concat(chain.stream().mapToInt(Inference::first), IntStream.of(last)).toArray();
    return Inference.of(
        new Fact.Before(members[0], last),
        Rule.of(Rule.Kind.CYCLE, members),
        chain.stream().map(List::of).toList());
  }

  private int give(Rule rule) {
    given.add(rule);
    return -given.size();
  }

  private int add(int[] clause, int[] hints) {
    learnt.add(new Certificate.Learnt(clause, hints));
    return learnt.size();
  }

  Certificate.Proof proof() {
    for (Certificate.Learnt clause : learnt) {
      int[] hints = clause.hints();
      for (int i = 0; i < hints.length; i++) {
        hints[i] = hints[i] < 0 ? -hints[i] : given.size() + hints[i];
      }
    }
    return new Certificate.Proof(variables, given, learnt);
  }
}
