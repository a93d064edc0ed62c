package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * Chooses sources where values repeat. A choice that fails gives cycles, and no later choice may
 * have all the sources that one of them assumes. Changing the source of one read mostly breaks a
 * cycle; Sat4j is asked where it does not.
 */
final class SourceSearch {
  private final HistoryIndex index;
  private final int[] ranks;
  private final SourceClauses clauses;

  /** For each source of a read, the excluded sets that hold it. */
  private final Map<Fact.From, List<List<Fact.From>>> excluded = new LinkedHashMap<>();

  /** The current choice, by operation. */
  final int[] sources;

  SourceSearch(HistoryIndex index, Schedule schedule, Budget budget) {
    this.index = index;

    ranks = schedule.ranks;
    sources = schedule.sources.clone();
    clauses = new SourceClauses(index, sources, budget);
    for (int op = 0; op < sources.length; op++) {
      if (sources[op] == HistoryIndex.AMBIGUOUS) {
        sources[op] = nearest(op, source -> true);
      }
    }
  }

  /** Moves to a choice that completes no cycle so far, and returns whether there is one. */
  boolean avoid(List<Cycle> cycles) {
    List<List<Fact.From>> sets = cycles.stream().map(Cycle::assumed).toList();
    cycles.forEach(clauses::add);
    for (List<Fact.From> set : sets) {
      set.forEach(fact -> excluded.computeIfAbsent(fact, none -> new ArrayList<>()).add(set));
    }
    boolean mended = true;
    for (List<Fact.From> set : sets) {
      mended &= !set.stream().allMatch(this::isChosen) || moveOne(set);
    }
    if (mended) {
      return true;
    } else if (!clauses.solve()) {
      return false;
    }
    for (Fact.From fact : excluded.keySet()) {
      int read = fact.read();
      if (isChosen(fact) && !clauses.allows(read, fact.source())) {
        sources[read] = nearest(read, source -> clauses.allows(read, source));
      }
    }
    return true;
  }

  Certificate refutation() {
    return clauses.refutation();
  }

  private boolean isChosen(Fact.From fact) {
    return sources[fact.read()] == fact.source();
  }

  /** Moves the read whose source is in the most cycles, or else has the nearest other one. */
  private boolean moveOne(List<Fact.From> set) {
    Fact.From best = null;
    long least = Long.MAX_VALUE;
    for (Fact.From fact : set) {
      int read = fact.read();
      int other = nearest(read, source -> isFree(new Fact.From(read, source, true)));
      if (other != HistoryIndex.AMBIGUOUS) {
        long score = distance(read, other) - ((long) setsOf(fact).size() << 32);
        if (score < least) {
          least = score;
          best = new Fact.From(read, other, true);
        }
      }
    }
    if (best != null) {
      sources[best.read()] = best.source();
    }
    return best != null;
  }

  private List<List<Fact.From>> setsOf(Fact.From fact) {
    return excluded.getOrDefault(fact, List.of());
  }

  private boolean isFree(Fact.From choice) {
    return setsOf(choice).stream()
        .noneMatch(set -> set.stream().allMatch(fact -> fact.equals(choice) || isChosen(fact)));
  }

  /**
   * Returns the acceptable source that ran nearest to the reader, or AMBIGUOUS if there is none.
   */
  private int nearest(int read, IntPredicate acceptable) {
    int best = HistoryIndex.AMBIGUOUS;
    for (int source : index.candidates(read)) {
      if ((best == HistoryIndex.AMBIGUOUS || distance(read, source) < distance(read, best))
          && acceptable.test(source)) {
        best = source;
      }
    }
    return best;
  }

  private int distance(int read, int source) {
    return Math.abs(ranks[index.owner(read)] - (source == Fact.INITIAL ? -1 : ranks[source]));
  }
}
