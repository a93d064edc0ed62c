package dev.seriate.solver.internal.search;

import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.width.Register;
import dev.seriate.solver.internal.search.width.RegisterSearch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the strict level where each transaction keeps to one key. Linearizability is local, so
 * each key is decided apart, and the orders are merged by time.
 */
final class ByRegister implements Strategy {
  /** Every stretch of up to so many ends is tried, since it matters where one begins. */
  private static final int SHORT_STRETCH = 24;

  private static final int SLICES = 4;

  private final Problem problem;
  private final Recording history;
  private final @Nullable List<Register> registers;

  /** The order so far, and for each member the time at which it takes effect. */
  private final IntArrayList order = new IntArrayList();

  private final long[] points;
  private int done;
  private @Nullable RegisterSearch search;

  ByRegister(Problem problem) {
    this.problem = problem;
    history = problem.history();
    registers = Register.of(history);
    points = new long[history.size()];
  }

  static boolean applies(Problem problem) {
    return problem.question().demandsSerialOrder()
        && problem.level() == Level.STRICT
        && problem.role() == Problem.Role.ASKED
        && Register.suits(problem.history())
        && IntStream.range(0, problem.history().opCount()).noneMatch(problem.history()::isAssumed);
  }

  @Override
  public Outcome advance(long effort) {
    if (registers == null) {
      return Outcome.Open.SPENT;
    }
    problem.budget().report("searching each register");
    for (; done < registers.size(); done++, search = null) {
      RegisterSearch current = search != null ? search : new RegisterSearch(registers.get(done));
      search = current;
      Outcome outcome = decide(current, effort);
      if (!(outcome instanceof Outcome.Ordered ordered)) {
        return outcome;
      }
      long point = Long.MIN_VALUE;
      for (int t : ordered.order()) {
        point = Math.max(point, history.start(t));
        points[t] = point;
        order.add(t);
      }
    }
    int[] merged = order.toIntArray();
    IntArrays.stableSort(merged, (a, b) -> Long.compare(points[a], points[b]));
    // Times mostly imply the order of each session, but need not.
    return Kernel.checkOrder(history, Level.STRICT, merged) == null
        ? new Outcome.Ordered(merged)
        : Outcome.Open.SPENT;
  }

  /**
   * It goes on while it gets further. Then a short stretch may fail by itself, which is far quicker
   * to show.
   */
  private Outcome decide(RegisterSearch whole, long effort) {
    long slice = Math.max(1, effort / SLICES);
    Outcome outcome;
    int reached;
    do {
      reached = whole.furthest();
      outcome = whole.advance(slice, problem.budget());
    } while (outcome == Outcome.Open.NOT_YET && whole.furthest() > reached);
    boolean stuck = outcome == Outcome.Open.NOT_YET || outcome instanceof Outcome.Refuted;
    for (int ends = 1;
        stuck && ends <= whole.furthest();
        ends += ends < problem.tuning().of(SHORT_STRETCH) ? 1 : ends) {
      Outcome stretch = new RegisterSearch(whole.around(ends)).advance(slice, problem.budget());
      if (stretch instanceof Outcome.Refuted) {
        return stretch;
      }
      stuck = stretch instanceof Outcome.Ordered;
    }
    return outcome;
  }
}
