package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import dev.seriate.solver.internal.search.task.Task;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Has the strategies take turns at one problem, in rounds of doubling effort. So the total stays
 * within a small factor of the best one's, and the result does not depend on the clock.
 */
public final class Portfolio implements Strategy {
  /** The first turn's; each round doubles it. */
  private static final int FIRST_EFFORT = 2_000_000;

  /** More for each read and write, so that most histories need one round. */
  private static final int EFFORT_PER_ACCESS = 100;

  private final Problem problem;

  /** By place in the list: those that have begun and can go on. */
  private final @Nullable Strategy[] running = new Strategy[Strategies.ALL.size()];

  private final BitSet begun = new BitSet();

  Portfolio(Problem problem) {
    this.problem = problem;
  }

  /** Returns the lazy engine, or with the width search among its strategies the automatic one. */
  public static Procedure engine(boolean byWidth) {
    return inRounds(byWidth, Integer.MAX_VALUE);
  }

  /** Returns such an engine that stops after so many rounds, so that it may find nothing. */
  public static Procedure inRounds(boolean byWidth, int rounds) {
    return task -> new Portfolio(Problem.asked(task, byWidth)).run(rounds);
  }

  /** Returns what the automatic engine finds in one round, which may be nothing. */
  public static Outcome briefly(Task task) {
    return inRounds(true, 1).decideAny(task);
  }

  /** Returns what at most so many rounds of pruning find, which may be nothing. */
  public static Outcome byPruning(Task task, int rounds) {
    Problem problem = Problem.asked(task, false);
    Outcome outcome = problem.force();
    return outcome instanceof Outcome.Open ? problem.prune(rounds) : outcome;
  }

  Outcome run(int rounds) {
    Tuning turns = problem.tuning();
    long effort =
        turns.of(FIRST_EFFORT)
            + turns.of(EFFORT_PER_ACCESS)
                * ((long) problem.form().readCount() + problem.form().writeCount());
    Outcome outcome = Outcome.Open.NOT_YET;
    for (int round = 0; round < rounds && outcome == Outcome.Open.NOT_YET; round++) {
      outcome = advance(effort);
      effort = Math.min(2 * effort, Long.MAX_VALUE / 4);
    }
    return outcome;
  }

  /** Plays one round. */
  @Override
  public Outcome advance(long effort) {
    BitSet played = new BitSet();
    for (int next = next(played); next >= 0; next = next(played)) {
      Strategies.Entry entry = Strategies.ALL.get(next);
      Strategy strategy = running[next] != null ? running[next] : entry.create().apply(problem);
      played.set(next);
      begun.set(next);
      Notes notes = problem.task().notes();
      notes.credit((String) null);
      Outcome outcome = strategy.advance(effort);
      if (outcome instanceof Outcome.Ordered
          || (outcome instanceof Outcome.Refuted && entry.refutes())) {
        notes.credit(
            notes.strategy() == null ? entry.name() : entry.name() + ", " + notes.strategy());
        return outcome;
      }
      notes.spend(outcome == Outcome.Open.NOT_YET ? effort : 0);
      running[next] = outcome == Outcome.Open.NOT_YET ? strategy : null;
    }
    problem.endRound();
    return Outcome.Open.NOT_YET;
  }

  /** Looks from the top each time, since one turn may make an earlier strategy apply. */
  private int next(BitSet played) {
    for (int i = played.nextClearBit(0); i < running.length; i = played.nextClearBit(i + 1)) {
      if (begun.get(i) ? running[i] != null : Strategies.ALL.get(i).applies().test(problem)) {
        return i;
      }
    }
    return -1;
  }
}
