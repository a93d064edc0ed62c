package dev.seriate.solver.internal.proof;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.kernel.internal.Fact;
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

  /** Says, only if a refutation uses it, why a given clause holds. */
  public interface Origin {
    Derivation.Premises explain(Derivation derivation);
  }

  public int given(int[] literals, Origin origin) {
    origins.put(clauses.size(), origin);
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
    BitSet used = new BitSet();
    used.set(empty);
    for (int clause = empty; clause > 0; clause = used.previousSetBit(clause - 1)) {
      for (int hint : hints.get(clause)) {
        used.set(hint);
      }
    }
    Derivation derivation = new Derivation(forced, budget);
    ProofWriter out = new ProofWriter(meaning);
    int[] written = new int[empty + 1];
    try {
      for (int clause = used.nextSetBit(0); clause >= 0; clause = used.nextSetBit(clause + 1)) {
        Origin origin = origins.get(clause);
        if (origin != null) {
          written[clause] = out.derive(clauses.get(clause), origin.explain(derivation));
          continue;
        }
        int[] from = hints.get(clause).clone();
        for (int i = 0; i < from.length; i++) {
          from[i] = written[from[i]];
        }
        written[clause] = out.learn(clauses.get(clause), from);
      }
    } catch (Derivation.CycleFound found) {
      return Conflict.of(found.reasoning.numbered());
    }
    return Conflict.of(out.proof());
  }
}
