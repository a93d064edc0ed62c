package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Counting;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.Search;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Chooses the violation to show, whichever one the engine met. It should need the weakest level,
 * then break the weakest isolation, and then be short. Every look has a bounded effort.
 */
final class Choice {
  /** So few transactions are read at a glance, and are soon shrunk. */
  private static final int TINY = 12;

  /** Beyond so many transactions, it pays to look for a violation among the plain reads alone. */
  private static final int SMALL = 100;

  /** The steps that the search for a count may take. */
  private static final int COUNTING_STEPS = 2_000_000;

  /** The steps for a shorter violation: a fraction of a second, as the verdict is waiting. */
  private static final int SHORTER_STEPS = 60_000;

  /** In a small history, so many decisions mostly meet every violation. */
  private static final int MOST_RIVALS = 24;

  /** Each try allows lists so many times as long as the last. */
  private static final int GROWTH = 3;

  private final Search whole;
  private final Recording history;
  private final Budget budget;
  private final Tuning tuning;
  private final Effort effort;
  private Suspect best;

  private Choice(Search search, Suspect found, Budget budget) {
    this.budget = budget;
    whole = Descent.quick(search, budget);
    history = search.history();
    tuning = budget.tuning();
    effort = new Effort(tuning.of(SHORTER_STEPS));
    best = found;
  }

  /** Returns a violation of the same isolation as one that was found; perhaps that one. */
  static Suspect among(Search search, Suspect found, Budget budget) {
    Choice choice = new Choice(search, found, budget);
    Suspect plainest = found;
    try {
      budget.report("looking for a plainer violation");
      if (search.form().defects().isEmpty() && !choice.byCounting()) {
        choice.withoutAmbiguousReads();
        choice.best = Descent.byLevel(choice.best, choice.whole).lowest();
      }
      plainest = choice.best;
      choice.best = Descent.byIsolation(plainest, plainest.level(), choice.whole).lowest();
      Question question = choice.best.question();
      choice.amongShortLists(question);
      choice.avoidingEachRead(question);
      return choice.retold(plainest);
    } catch (LimitReached e) {
      return plainest;
    }
  }

  /** Returns the shortest violation that it meets, whatever isolation that breaks. */
  static Suspect shortest(Search search, Suspect found, Budget budget) {
    Choice choice = new Choice(search, found, budget);
    Question question = found.question();
    choice.amongShortLists(question);
    choice.avoidingEachRead(question);
    return choice.best;
  }

  /** A count is told in a few lines however large its core is, and needs no level. */
  private boolean byCounting() {
    if (best.question().demandsSerialOrder()
        && !Counting.isCount(best.certificate())
        && best.size() > tuning.of(TINY)
        && whole.form().hasAmbiguousReads()) {
      Certificate count = Counting.refute(whole.form(), tuning.of(COUNTING_STEPS));
      best = count == null ? best : Suspect.close(history, Conflict.of(count), best.question());
    }
    return Counting.isCount(best.certificate());
  }

  /** An ambiguous read brings all its sources along, so another violation may be far smaller. */
  private void withoutAmbiguousReads() {
    if (best.question().demandsSerialOrder()
        && best.size() > tuning.of(SMALL)
        && whole.form().hasAmbiguousReads()) {
      int[] sources = whole.form().index().sources();
      Recording plain =
          Part.of(history, t -> true, op -> sources[op] != HistoryIndex.AMBIGUOUS).history();
      consider(
          plain,
          Search.aside(plain, Portfolio.LAZY, budget).decide(best.question(), 1),
          best.question());
    }
  }

  /** A read brings every appender of its list along, so those of short lists get the first try. */
  private void amongShortLists(Question question) {
    for (int cap = tuning.of(TINY); cap < best.size() - best.argued() && !isDone(); cap *= GROWTH) {
      Conflict part = Conflict.empty();
      for (int op = 0; op < history.opCount(); op++) {
        if (history.isRead(op)
            && (history.kind(op) != Recording.READ_LIST
                || history.lists().length(history.value(op)) <= cap)) {
          part.reads().set(op);
        }
      }
      if (part.reads().cardinality() > tuning.of(SHORTER_STEPS)) {
        return;
      }
      Recording closed = Part.closing(history, part).history();
      effort.spend(Effort.of(closed));
      consider(closed, Descent.quick(closed, budget).decide(question, 1), question);
    }
  }

  /** Any other violation lacks a read of this one, so each is left out in turn, breadth first. */
  private void avoidingEachRead(Question question) {
    long cost = Effort.of(history);
    Deque<BitSet> waiting = new ArrayDeque<>(List.of(new BitSet()));
    Set<BitSet> seen = new HashSet<>();
    int most = tuning.of(MOST_RIVALS);
    for (effort.spend(cost); !waiting.isEmpty() && !isDone(); effort.spend(cost)) {
      BitSet without = waiting.remove();
      Part rest = Part.of(history, t -> true, op -> !without.get(op));
      Outcome outcome = Descent.quick(rest.history(), budget).decide(question, 1);
      consider(rest.history(), outcome, question);
      // At snapshot isolation a write may be blamed too, but it may be some read's source.
      IntStream blamed =
          outcome instanceof Outcome.Refuted refuted
              ? refuted.conflict().reads().stream()
              : IntStream.empty();
      for (int read : blamed.filter(rest.history()::isRead).limit(most).toArray()) {
        BitSet next = (BitSet) without.clone();
        next.set(rest.ops()[read]);
        if (seen.size() < most && seen.add(next)) {
          waiting.add(next);
        }
      }
    }
  }

  /** Only an impossible read takes fewer than two transactions. */
  private boolean isDone() {
    return effort.isSpent() || best.size() <= (whole.form().defects().isEmpty() ? 2 : 1);
  }

  private void consider(Recording part, Outcome outcome, Question question) {
    if (outcome instanceof Outcome.Refuted refuted) {
      Suspect rival = Suspect.close(part, refuted.conflict(), question);
      best = rival.isShorterThan(best) ? rival : best;
    }
  }

  /** Tells the best violation at the isolation of the first, whose rules the reader asked about. */
  private Suspect retold(Suspect first) {
    boolean few = best.argued() <= tuning.of(TINY);
    if (best.isolation() == first.isolation()) {
      return best;
    } else if (!few && best.argued() >= first.argued() && best.size() == first.size()) {
      return first;
    }
    // What only the stronger isolation forbids must go first, or it might be all that is left.
    Shrinker shrinker = new Shrinker(best, budget, smaller -> {});
    if (few) {
      shrinker.shrink(best.level());
    }
    Recording part = shrinker.smallest().history();
    Question question = shrinker.smallest().question().at(first.isolation());
    return Search.aside(part, Portfolio.AUTOMATIC, budget).decide(question, 1)
            instanceof Outcome.Refuted refuted
        ? Suspect.close(part, refuted.conflict(), question)
        : first;
  }
}
