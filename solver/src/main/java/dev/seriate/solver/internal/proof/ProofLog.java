package dev.seriate.solver.internal.proof;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The clauses of one search, numbered from 1: where each given one comes from, and from which
 * others each learnt one follows. Literals are as in DIMACS.
 */
public final class ProofLog {
  private final List<int[]> clauses = new ArrayList<>(List.of(new int[0]));
  private final List<int[]> hints = new ArrayList<>(List.of(new int[0]));
  private final Int2ObjectMap<Origin> origins = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectMap<Rule> rules = new Int2ObjectOpenHashMap<>();

  /** Says, only if a refutation uses it, why a given clause holds. */
  public interface Origin {
    Derivation.Premises explain(Derivation derivation);
  }

  public int given(int[] literals, Origin origin) {
    origins.put(clauses.size(), origin);
    return learnt(literals, hints.get(0));
  }

  /** Adds a clause that is an instance of a rule. A log of such clauses ends in {@link #proof}. */
  public int given(int[] literals, Rule rule) {
    rules.put(clauses.size(), rule);
    return learnt(literals, hints.get(0));
  }

  /** Adds a clause whose negation some earlier ones, in that order, propagate to a conflict. */
  public int learnt(int[] literals, int[] from) {
    clauses.add(literals);
    hints.add(from);
    return clauses.size() - 1;
  }

  public int[] literals(int clause) {
    return clauses.get(clause);
  }

  /**
   * Returns a proof of the empty clause, trimmed to what it uses.
   *
   * @param meaning the fact that each variable stands for
   */
  public Conflict conflict(
      int empty, IntFunction<Fact> meaning, ForcedOrder forced, Budget budget) {
    Derivation derivation = new Derivation(forced, budget);
    try {
      return Conflict.of(write(empty, meaning, clause -> origins.get(clause).explain(derivation)));
    } catch (Derivation.CycleFound found) {
      return Conflict.of(found.reasoning.numbered());
    }
  }

  /** Returns such a proof where every given clause came with its rule. */
  public Certificate.Proof proof(int empty, IntFunction<Fact> meaning) {
    return write(empty, meaning, clause -> new Derivation.Premises(List.of(), rules.get(clause)));
  }

  private Certificate.Proof write(
      int empty, IntFunction<Fact> meaning, IntFunction<Derivation.Premises> premises) {
    BitSet used = new BitSet();
    used.set(empty);
    for (int clause = empty; clause > 0; clause = used.previousSetBit(clause - 1)) {
      for (int hint : hints.get(clause)) {
        used.set(hint);
      }
    }
    ProofWriter out = new ProofWriter(meaning);
    int[] written = new int[empty + 1];
    for (int clause = used.nextSetBit(0); clause >= 0; clause = used.nextSetBit(clause + 1)) {
      if (origins.containsKey(clause) || rules.containsKey(clause)) {
        written[clause] = out.derive(clauses.get(clause), premises.apply(clause));
        continue;
      }
      int[] from = hints.get(clause).clone();
      for (int i = 0; i < from.length; i++) {
        from[i] = written[from[i]];
      }
      written[clause] = out.learn(clauses.get(clause), from);
    }
    return out.proof();
  }
}
