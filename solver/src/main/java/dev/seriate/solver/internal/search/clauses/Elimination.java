package dev.seriate.solver.internal.search.clauses;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.solver.internal.proof.ProofLog;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sat4j.core.LiteralsUtils;

/**
 * Bounded variable elimination, which Sat4j lacks: a variable is resolved away wherever that adds
 * no clauses. For example, (x or a) and (not x or b) become (a or b).
 *
 * <p>That also merges equivalent literals, such as the two sides of V-rule. Each resolvent is
 * logged for the proof, and needs the operations that its two parents need.
 */
final class Elimination {
  /**
   * A variable with more pairs of clauses to resolve is kept: eliminating it would nearly always
   * add clauses.
   */
  private static final int MOST_RESOLVENTS = 256;

  /**
   * A variable is kept if a resolvent would have more literals, since long clauses hardly
   * propagate.
   */
  private static final int LONGEST_RESOLVENT = 20;

  private final ProofLog log;
  private final Tuning tuning;
  private final List<Clause> all = new ArrayList<>();
  private final BitSet removed = new BitSet();

  /** By literal: the places of the clauses that hold it, some of them removed. */
  private final IntArrayList[] occurrences;

  /** The eliminated variables in their order, and the clauses that went with each. */
  private final IntArrayList order = new IntArrayList();

  private final Int2ObjectMap<List<Clause>> eliminated = new Int2ObjectOpenHashMap<>();

  Elimination(List<Clause> clauses, int variables, ProofLog log, Budget budget) {
    this.log = log;
    tuning = budget.tuning();
    occurrences = new IntArrayList[2 * variables + 2];
    Arrays.setAll(occurrences, literal -> new IntArrayList());
    clauses.forEach(this::keep);
    // The cheapest go first, since each makes its neighbours dearer.
    for (long pairs = 1; pairs <= tuning.of(MOST_RESOLVENTS); pairs *= 2) {
      for (int variable = 1; variable <= variables; variable++) {
        if (!eliminated.containsKey(variable)
            && (long) live(variable).size() * live(-variable).size() <= pairs) {
          budget.check();
          eliminate(variable);
        }
      }
    }
  }

  /** Returns the clauses that were left, which have a model just if the given ones do. */
  List<Clause> remaining() {
    List<Clause> remaining = new ArrayList<>();
    for (int i = removed.nextClearBit(0); i < all.size(); i = removed.nextClearBit(i + 1)) {
      remaining.add(all.get(i));
    }
    return remaining;
  }

  /** Hands on a new clause, and those of each eliminated variable that it brings back. */
  void restore(Clause clause, Consumer<Clause> solver) {
    List<Clause> due = new ArrayList<>(List.of(clause));
    for (int i = 0; i < due.size(); i++) {
      for (int literal : due.get(i).literals()) {
        if (eliminated.containsKey(Math.abs(literal))) {
          due.addAll(eliminated.remove(Math.abs(literal)));
        }
      }
      solver.accept(due.get(i));
    }
  }

  /** Extends a model to the eliminated variables, making true only those that must be. */
  BitSet extend(BitSet model, BitSet dropped) {
    BitSet whole = (BitSet) model.clone();
    for (int i = order.size() - 1; i >= 0; i--) {
      int variable = order.getInt(i);
      for (Clause clause : eliminated.getOrDefault(variable, List.of())) {
        if (!clause.isTrueIn(whole) && clause.holdsWithout(dropped)) {
          whole.set(variable);
          break;
        }
      }
    }
    return whole;
  }

  private void eliminate(int variable) {
    IntList positive = live(variable);
    IntList negative = live(-variable);
    int left = positive.size() + negative.size();
    for (int p : positive) {
      for (int n : negative) {
        int[] resolvent = resolve(all.get(p), all.get(n), variable);
        if (resolvent != null && (--left < 0 || resolvent.length > tuning.of(LONGEST_RESOLVENT))) {
          return;
        }
      }
    }
    List<Clause> gone = new ArrayList<>();
    for (int p : positive) {
      for (int n : negative) {
        keepResolvent(all.get(p), all.get(n), variable);
      }
    }
    for (IntList side : List.of(positive, negative)) {
      for (int place : side) {
        removed.set(place);
        gone.add(all.get(place));
      }
    }
    order.add(variable);
    eliminated.put(variable, gone);
  }

  private void keepResolvent(Clause a, Clause b, int variable) {
    int[] literals = resolve(a, b, variable);
    if (literals != null) {
      IntArrayList needs = new IntArrayList(a.needs());
      needs.addElements(needs.size(), b.needs());
      keep(
          new Clause(
              literals,
              Clause.distinct(needs),
              log.learnt(literals, new int[] {a.number(), b.number()})));
    }
  }

  /** Returns the resolvent, or null if it is always true. */
  private static int @Nullable [] resolve(Clause a, Clause b, int variable) {
    IntArrayList literals = new IntArrayList(a.literals());
    literals.rem(variable);
    for (int literal : b.literals()) {
      if (literals.contains(-literal)) {
        return null;
      } else if (literal != -variable) {
        literals.add(literal);
      }
    }
    return Clause.distinct(literals);
  }

  private void keep(Clause clause) {
    for (int literal : clause.literals()) {
      occurrences[LiteralsUtils.toInternal(literal)].add(all.size());
    }
    all.add(clause);
  }

  private IntList live(int literal) {
    IntArrayList places = occurrences[LiteralsUtils.toInternal(literal)];
    places.removeIf((int place) -> removed.get(place));
    return places;
  }
}
