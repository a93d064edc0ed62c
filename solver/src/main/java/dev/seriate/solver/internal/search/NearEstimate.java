package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.graph.LevelOrder;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.search.task.Outcome;

/**
 * Guesses that transactions far apart in the estimate are in the right order. That orders all
 * distant pairs, so pruning settles most reads, even with no sessions or with many repeated values.
 */
final class NearEstimate implements Strategy {
  /** From so many on, it pays to suppose that the listing is nearly serial. */
  private static final int LISTED_NODES = 2_048;

  /** So few transactions are decided sooner than a guess about them is set up. */
  private static final int FEW_NODES = 500;

  /** Into how many groups the drift between sessions is cut. */
  private static final int GROUPS_OF_DRIFT = 16;

  /** How many transactions of the listing count as simultaneous. */
  private static final int LISTED_GROUP = 64;

  /** How far apart two groups may be and still overlap, as commits do. */
  private static final int LISTED_GROUPS_APART = 4;

  private final Problem problem;
  private final Problem near;
  private final Turns portfolio;

  /** Cuts the estimate into groups, and orders those that are more than so many apart. */
  private NearEstimate(Problem problem, int group, int groupsApart) {
    this.problem = problem;
    NormalForm form = problem.form();
    int[] ranks = Graph.ranks(problem.estimate().order());
    long[] starts = new long[form.size()];
    long[] ends = new long[form.size()];
    for (int node = 0; node < form.size(); node++) {
      starts[node] = ranks[node] / group;
      ends[node] = form.isUnknown(node) ? Long.MAX_VALUE : starts[node] + groupsApart;
    }
    ForcedOrder guessed = ForcedOrder.of(form, problem.level());
    LevelOrder.addIntervals(guessed, starts, ends);
    near = problem.given(guessed, Problem.Role.GUESS);
    portfolio = new Turns(near);
  }

  private static boolean mayGuess(Problem problem) {
    return problem.role() != Problem.Role.GUESS && problem.prunes() && !problem.isPruned();
  }

  static boolean suitsListing(Problem problem) {
    return mayGuess(problem)
        && !problem.estimate().balanced()
        && problem.level() != Level.STRICT
        && problem.form().size() > problem.tuning().of(LISTED_NODES);
  }

  static Strategy ofListing(Problem problem) {
    Tuning guesses = problem.tuning();
    return new NearEstimate(problem, guesses.of(LISTED_GROUP), guesses.of(LISTED_GROUPS_APART));
  }

  static boolean suitsEvenPace(Problem problem) {
    NormalForm form = problem.form();
    return mayGuess(problem)
        && problem.estimate().balanced()
        && problem.level() == Level.SESSION
        && form.history().sessions().size() > 0
        && form.size() > problem.tuning().of(FEW_NODES)
        && 2 * drift(form) <= form.size()
        && problem.isMostlyAmbiguous();
  }

  static Strategy ofEvenPace(Problem problem) {
    int groups = problem.tuning().of(GROUPS_OF_DRIFT);
    return new NearEstimate(problem, (int) Math.ceil(drift(problem.form()) / groups), groups);
  }

  /** Sessions of an even pace drift like random walks; nine times in ten, no two drift further. */
  private static double drift(NormalForm form) {
    double sessions = form.history().sessions().size();
    return Math.sqrt(form.size() * sessions * Math.log(10 * sessions * sessions));
  }

  @Override
  public Outcome advance(long effort) {
    Outcome outcome = portfolio.advance(effort);
    // Without the guess, sessions whose reads are ambiguous are slow even to prune.
    if (near.isLost() || (outcome instanceof Outcome.Refuted && problem.estimate().balanced())) {
      problem.markLost();
    }
    return outcome;
  }
}
