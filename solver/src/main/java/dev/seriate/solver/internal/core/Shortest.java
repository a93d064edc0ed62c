package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Part;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Looks with a bounded effort for a shorter violation of the same isolation and level. */
final class Shortest {
  /** For a shorter violation: a fraction of a second, as the verdict is waiting. */
  private static final int SHORTER_STEPS = 60_000;

  /** So few transactions are explained at once, so even after the time is up. */
  private static final int TINY_CORE = 12;

  /** In a small history, so many decisions mostly meet every violation. */
  private static final int MOST_RIVALS = 24;

  /** Each try allows lists so many times as long as the last. */
  private static final int GROWTH = 3;

  private final NormalForm form;
  private final Recording history;
  private final Isolation isolation;
  private final Level level;
  private final Budget budget;
  private final Effort effort;
  private Candidate best;

  private Shortest(Candidate known, NormalForm form, Budget budget) {
    this.form = form;
    this.budget = budget;
    history = form.history();
    isolation = known.suspect().isolation();
    level = known.suspect().level();
    effort = new Effort(budget.tuning().of(SHORTER_STEPS));
    best = known;
  }

  static Candidate like(Candidate known, NormalForm form, Budget budget) {
    Shortest search = new Shortest(known, form, budget);
    if (!search.isDone()) {
      search.amongShortLists();
      search.avoidingEachRead();
    }
    return search.best;
  }

  /** Only an impossible read takes fewer than two transactions. */
  private boolean isDone() {
    return effort.isSpent() || best.size() <= (form.defects().isEmpty() ? 2 : 1);
  }

  /** A read brings every appender of its list along, so those of short lists get the first try. */
  private void amongShortLists() {
    for (int cap = budget.tuning().of(TINY_CORE);
        cap < best.size() - best.argued() && !isDone();
        cap *= GROWTH) {
      int longest = cap;
      Conflict part = Conflict.empty();
      IntStream.range(0, history.opCount())
          .filter(op -> history.isRead(op) && length(op) <= longest)
          .forEach(part.reads()::set);
      if (part.reads().cardinality() > budget.tuning().of(SHORTER_STEPS)) {
        return;
      }
      Recording closed = Part.closing(history, part).history();
      effort.spend(Effort.of(closed));
      consider(Candidate.in(NormalForm.of(closed), isolation, level, budget));
    }
  }

  private int length(int read) {
    return history.kind(read) == Recording.READ_LIST
        ? history.lists().length(history.value(read))
        : 1;
  }

  /** Any other violation lacks a read of this one, so each is left out in turn, breadth first. */
  private void avoidingEachRead() {
    long cost = Effort.of(history);
    Deque<BitSet> waiting = new ArrayDeque<>(List.of(new BitSet()));
    Set<BitSet> seen = new HashSet<>();
    int most = budget.tuning().of(MOST_RIVALS);
    for (effort.spend(cost); !waiting.isEmpty() && !isDone(); effort.spend(cost)) {
      BitSet without = waiting.remove();
      Part rest = Part.of(history, t -> true, op -> !without.get(op));
      Candidate rival = Candidate.in(NormalForm.of(rest.history()), isolation, level, budget);
      consider(rival);
      // At snapshot isolation a write may be blamed too, but it may be some read's source.
      IntStream blamed = rival == null ? IntStream.empty() : rival.reads().stream();
      for (int read : blamed.filter(rest.history()::isRead).limit(most).toArray()) {
        BitSet next = (BitSet) without.clone();
        next.set(rest.ops()[read]);
        if (seen.size() < most && seen.add(next)) {
          waiting.add(next);
        }
      }
    }
  }

  private void consider(@Nullable Candidate rival) {
    if (rival != null && rival.isShorterThan(best)) {
      best = rival;
    }
  }
}
