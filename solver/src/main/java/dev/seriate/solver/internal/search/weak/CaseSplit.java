package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Arranges a few cycles, which together rule out every choice of sources, as an argument by cases.
 */
final class CaseSplit {
  /**
   * The most cases in an argument. A longer one is too much to read, so a proof is given instead.
   */
  private static final int MOST_CASES = 24;

  private final HistoryIndex index;
  private final List<Fact.From> known = new ArrayList<>();
  private int left;

  private CaseSplit(HistoryIndex index, int most) {
    this.index = index;
    left = most;
  }

  /** Returns the argument, or null if it takes too many cases. */
  static Certificate.@Nullable Argument of(HistoryIndex index, List<Cycle> cycles, Tuning tuning) {
    return cycles.size() > tuning.of(MOST_CASES)
        ? null
        : new CaseSplit(index, tuning.of(MOST_CASES)).argue(cycles);
  }

  /** Argues the current case, given the cycles whose assumptions agree with it. */
  private Certificate.@Nullable Argument argue(List<Cycle> cycles) {
    Optional<Cycle> closed =
        cycles.stream()
            .filter(cycle -> known.containsAll(cycle.assumed()))
            .min(Comparator.comparingInt(Cycle::cost));
    if (closed.isPresent()) {
      return --left < 0 ? null : closed.get().argument(known);
    }
    int read = bestSplit(cycles);
    List<Certificate.Case> cases = new ArrayList<>();
    for (int source : index.candidates(read)) {
      Fact.From choice = new Fact.From(read, source, true);
      known.add(choice);
      Certificate.Argument argument =
          argue(cycles.stream().filter(cycle -> fits(cycle, choice)).toList());
      known.remove(known.size() - 1);
      if (argument == null) {
        return null;
      }
      cases.add(new Certificate.Case(choice, argument));
    }
    return new Certificate.Argument(
        List.of(), Rule.on(Rule.Kind.SOURCES, read), new int[0], List.copyOf(cases));
  }

  private static boolean fits(Cycle cycle, Fact.From choice) {
    return cycle.assumed().stream()
        .allMatch(fact -> fact.read() != choice.read() || fact.equals(choice));
  }

  /** Picks the read that leaves the fewest cases open, of those whose every source has a cycle. */
  private int bestSplit(List<Cycle> cycles) {
    Map<Fact.From, Boolean> closes = new LinkedHashMap<>();
    for (Cycle cycle : cycles) {
      List<Fact.From> missing = new ArrayList<>(cycle.assumed());
      missing.removeAll(known);
      missing.forEach(fact -> closes.merge(fact, missing.size() == 1, Boolean::logicalOr));
    }
    int best = -1;
    long least = Long.MAX_VALUE;
    for (int read : closes.keySet().stream().mapToInt(Fact.From::read).distinct().toArray()) {
      long open = 0;
      for (int source : index.candidates(read)) {
        Boolean closing = closes.get(new Fact.From(read, source, true));
        open += closing == null ? Integer.MAX_VALUE : closing ? 0 : 1;
      }
      if (open < least) {
        least = open;
        best = read;
      }
    }
    return best;
  }
}
