package dev.seriate.solver.internal.search;

import dev.seriate.solver.internal.search.task.Outcome;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Has the entries of a portfolio take turns at one problem, a round at a time. */
final class Turns implements Strategy {
  private final Problem problem;
  private final List<Portfolio.Entry> entries;

  /** By place in the list: those that have begun and can go on. */
  private final @Nullable Strategy[] running;

  private final BitSet begun = new BitSet();

  Turns(Problem problem) {
    this.problem = problem;
    entries = problem.search().portfolio().list(problem.history());
    running = new Strategy[entries.size()];
  }

  int rounds() {
    return problem.round();
  }

  /** Plays one round. It is spent once a round has given no entry a turn. */
  @Override
  public Outcome advance(long effort) {
    BitSet played = new BitSet();
    for (int next = next(played); next >= 0; next = next(played)) {
      Portfolio.Entry entry = entries.get(next);
      Strategy strategy = running[next] != null ? running[next] : entry.create().apply(problem);
      played.set(next);
      begun.set(next);
      Outcome outcome = strategy.advance(effort);
      if (outcome instanceof Outcome.Ordered
          || (outcome instanceof Outcome.Refuted && entry.refutes())) {
        problem.tuning().decidedBy(entry.name());
        return outcome;
      }
      problem.search().notes().spend(outcome == Outcome.Open.NOT_YET ? effort : 0);
      running[next] = outcome == Outcome.Open.NOT_YET ? strategy : null;
    }
    problem.endRound();
    return played.isEmpty() ? Outcome.Open.SPENT : Outcome.Open.NOT_YET;
  }

  /** Looks from the top each time, since one turn may make an earlier entry apply. */
  private int next(BitSet played) {
    for (int i = played.nextClearBit(0); i < running.length; i = played.nextClearBit(i + 1)) {
      Portfolio.Entry entry = entries.get(i);
      if (begun.get(i)
          ? running[i] != null
          : entry.applies().test(problem) && problem.tuning().allows(entry.name())) {
        return i;
      }
    }
    return -1;
  }
}
