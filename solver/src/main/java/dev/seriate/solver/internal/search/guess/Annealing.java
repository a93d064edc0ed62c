package dev.seriate.solver.internal.search.guess;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Simulated annealing on an order: it moves each transaction to a random rank, favouring those
 * where it breaks few reads, and more strictly as the temperature falls.
 *
 * <p>It is slower than {@link LocalSearch}, but escapes the local minima of histories that have no
 * sessions or times.
 */
public final class Annealing {
  /** The most ranks that one move may cover. It must equal the limit of {@link MoveCosts}. */
  private static final int MOST_RANKS = 400;

  /** Over so many ranks, a source's pull on its reader falls by a factor of e. */
  private static final int PULL_RANKS = 10;

  /** The first temperature, in hundredths of a broken read. Any hotter is mere disorder. */
  private static final int HOT = 30;

  /** The last temperature, in hundredths of a broken read. Any colder, and nothing moves. */
  private static final int COLD = 10;

  /**
   * A broken read's source is sought among four times so many accesses to its key, on each side.
   */
  private static final int SOURCE_RANGE = 100;

  /** A rank that breaks so many more reads than the best is as good as never drawn. */
  private static final int WORST = 8;

  private final Tuning tuning;
  private final Arrangement at;
  private final MoveCosts costs;
  private final SplittableRandom random = new SplittableRandom(1);
  private final double[] odds = new double[WORST + 1];
  private final double[] sums;

  /** The odds of standing so many ranks from a partner. */
  private final double[] pull;

  /** For each node, the one that it is drawn towards, or -1. */
  private final int[] partners;

  public Annealing(NormalForm form, Graph graph, int[] start, Tuning tuning) {
    this.tuning = tuning;
    at = new Arrangement(form, start);
    costs = new MoveCosts(at, graph, tuning);
    sums = new double[2 * tuning.of(MOST_RANKS) + 2];
    pull = new double[sums.length];
    Arrays.setAll(pull, ranks -> StrictMath.exp(-ranks / (double) tuning.of(PULL_RANKS)));
    partners = new int[start.length];
  }

  /** Heats the order, and cools it over so many moves. */
  public int[] run(long moves, Budget budget) {
    for (long move = 0; move < moves; move++) {
      if ((move & 0x3FF) == 0) {
        budget.report("annealing, " + 100 * move / moves + "% of " + moves + " moves");
        double temperature =
            (tuning.of(HOT) + (tuning.of(COLD) - tuning.of(HOT)) * (double) move / moves) / 100;
        Arrays.setAll(odds, broken -> StrictMath.exp(-broken / temperature));
      }
      if (move % at.order.length == 0) {
        pair();
      }
      int node = at.order[(int) (move % at.order.length)];
      costs.evaluate(node);
      at.move(node, draw(node));
    }
    return at.order.clone();
  }

  /**
   * A broken read costs the same however near its source is, so the two need a pull of their own.
   */
  private void pair() {
    Arrays.fill(partners, -1);
    for (int access = 0; access < at.nodes.length; access++) {
      if (at.misses(access)) {
        int reader = at.nodes[access];
        int source = at.nearestSource(access, 4 * tuning.of(SOURCE_RANGE));
        if (source != Arrangement.NONE) {
          partners[reader] = at.nodes[source];
          partners[at.nodes[source]] = reader;
        }
      }
    }
  }

  private int draw(int node) {
    int least = costs.of(costs.cheapest(at.ranks[node]));
    int goal =
        partners[node] < 0
            ? -1
            : Math.max(costs.low, Math.min(costs.high, at.ranks[partners[node]]));
    double total = 0;
    for (int rank = costs.low; rank <= costs.high; rank++) {
      total +=
          odds[Math.min(WORST, costs.of(rank) - least)]
              * (goal < 0 ? 1 : pull[Math.abs(rank - goal)]);
      sums[rank - costs.low] = total;
    }
    int drawn = Arrays.binarySearch(sums, 0, costs.high - costs.low, random.nextDouble() * total);
    return costs.low + (drawn < 0 ? ~drawn : drawn);
  }
}
