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

/** Arranges a few circles, which leave some read no source, as an argument by cases. */
final class Cases {
  /** Nobody reads more. */
  private static final int MOST_CASES = 24;

  private final HistoryIndex index;
  private final List<Fact.From> known = new ArrayList<>();
  private int left;

  private Cases(HistoryIndex index, int most) {
    this.index = index;
    left = most;
  }

  /** Returns null if that takes more cases than anybody reads. */
  static Certificate.@Nullable Argument of(
      HistoryIndex index, List<Circle> circles, Tuning tuning) {
    return circles.size() > tuning.of(MOST_CASES)
        ? null
        : new Cases(index, tuning.of(MOST_CASES)).argue(circles);
  }

  /** Takes the circles that suppose nothing against what is known. */
  private Certificate.@Nullable Argument argue(List<Circle> circles) {
    Optional<Circle> closed =
        circles.stream()
            .filter(circle -> known.containsAll(circle.supposed()))
            .min(Comparator.comparingInt(Circle::cost));
    if (closed.isPresent()) {
      return --left < 0 ? null : closed.get().argument(known);
    }
    int read = bestSplit(circles);
    List<Certificate.Case> cases = new ArrayList<>();
    for (int source : index.candidates(read)) {
      Fact.From assumed = new Fact.From(read, source, true);
      known.add(assumed);
      Certificate.Argument argument =
          argue(circles.stream().filter(circle -> fits(circle, assumed)).toList());
      known.remove(known.size() - 1);
      if (argument == null) {
        return null;
      }
      cases.add(new Certificate.Case(assumed, argument));
    }
    return new Certificate.Argument(
        List.of(), Rule.on(Rule.Kind.SOURCES, read), new int[0], List.copyOf(cases));
  }

  private static boolean fits(Circle circle, Fact.From assumed) {
    return circle.supposed().stream()
        .allMatch(fact -> fact.read() != assumed.read() || fact.equals(assumed));
  }

  /** Picks the read that leaves the fewest cases open, of those whose every source has a circle. */
  private int bestSplit(List<Circle> circles) {
    Map<Fact.From, Boolean> closes = new LinkedHashMap<>();
    for (Circle circle : circles) {
      List<Fact.From> missing = new ArrayList<>(circle.supposed());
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
