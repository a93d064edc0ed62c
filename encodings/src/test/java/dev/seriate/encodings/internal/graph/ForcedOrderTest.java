package dev.seriate.encodings.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.formula.CvFormula;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.testing.RandomHistories;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ForcedOrderTest {
  private static boolean[][] closure(ForcedOrder forced) {
    int size = forced.nodeCount();
    boolean[][] before = new boolean[size][size];
    IntStream.range(0, forced.edgeCount())
        .forEach(edge -> before[forced.from(edge)][forced.to(edge)] = true);
    for (int via = 0; via < size; via++) {
      for (int pair = 0; pair < size * size; pair++) {
        before[pair / size][pair % size] |= before[pair / size][via] && before[via][pair % size];
      }
    }
    return before;
  }

  @Test
  void theWidthIsTheLargestAntichain() {
    Set<Integer> widths = new HashSet<>();
    for (long seed = 0; seed < 3000; seed++) {
      ForcedOrder forced =
          ForcedOrder.of(
              NormalForm.of(Recording.of(RandomHistories.tangled(seed, 10))),
              Level.values()[(int) (seed % 3)]);
      Graph graph = Graph.of(forced).unrolled();
      boolean[][] before = closure(forced);
      int[] successors =
          IntStream.range(0, 10)
              .map(a -> IntStream.range(0, 10).map(b -> a != b && before[a][b] ? 1 << b : 0).sum())
              .toArray();
      int largest =
          IntStream.range(0, 1 << 10)
              .filter(
                  set ->
                      IntStream.range(0, 10)
                          .noneMatch(a -> (set >> a & 1) == 1 && (successors[a] & set) != 0))
              .map(Integer::bitCount)
              .max()
              .orElseThrow();
      List<int[]> chains = ChainPartition.of(graph, 10, Budget.unlimited()).chains();
      assertThat(chains)
          .as("seed %d", seed)
          .hasSize(largest)
          .allMatch(
              chain ->
                  IntStream.range(1, chain.length).allMatch(i -> before[chain[i - 1]][chain[i]]));
      assertThat(chains.stream().mapToInt(chain -> chain.length).sum()).isEqualTo(10);
      widths.add(largest);
    }
    assertThat(widths).contains(2, 5, 8);
  }

  /** Large enough for the partial indexes: a window, or chains that leave nodes out. */
  @ParameterizedTest
  @EnumSource(Level.class)
  void reachabilityNeverClaimsAPathThatIsNotThere(Level level) {
    Random random = new Random(1);
    HistoryBuilder builder = History.builder();
    int size = 24_000;
    for (int t = 0; t < size; t++) {
      builder.transaction(t).write(t, 1).read(Math.max(0, t - 1 - random.nextInt(3000)), 1);
      if (random.nextInt(20) > 0 && level == Level.SESSION) {
        builder.session(random.nextInt(40));
      }
      builder.start(t).end(t + random.nextInt(30_000));
    }
    ForcedOrder forced = ForcedOrder.of(NormalForm.of(Recording.of(builder.build())), level);
    Graph graph = Graph.of(forced);
    int[] order = graph.sort(new int[0]);
    int[] ranks = Graph.ranks(order);
    Reachability reach = Reachability.suiting(forced, Tuning.DEFAULT);
    reach.compute(graph, order, ranks, Budget.unlimited());
    int known = 0;
    for (int node : random.ints(60, 0, size).toArray()) {
      boolean[] ancestor = new boolean[order.length];
      for (int rank = ranks[node]; rank >= 0; rank--) {
        for (int arc = graph.firstArc(order[rank]);
            (ancestor[rank] || rank == ranks[node]) && arc < graph.firstArc(order[rank] + 1);
            arc++) {
          ancestor[ranks[graph.from(arc)]] = true;
        }
      }
      int[] claimed =
          IntStream.range(0, order.length)
              .filter(rank -> reach.before(rank, ranks[node]))
              .toArray();
      assertThat(Arrays.stream(claimed).allMatch(rank -> ancestor[rank])).isTrue();
      known += claimed.length;
    }
    assertThat(known).isGreaterThan(100);
  }

  @Test
  void pruningSettlesADisjunctionThatOneSideCloses() {
    History history =
        History.builder()
            .transaction(1)
            .write("x", 1)
            .write("y", 1)
            .transaction(2)
            .read("y", 1)
            .write("x", 2)
            .transaction(3)
            .read("x", 1)
            .transaction(4)
            .write("x", 4)
            .build();
    ForcedOrder forced = ForcedOrder.of(NormalForm.of(Recording.of(history)), Level.SERIALIZABLE);
    assertThat(CvFormula.full(forced).disjunctions(Budget.unlimited())).isEqualTo(2);
    Pruner pruner = Pruner.of(forced, Budget.unlimited());
    assertThat(pruner.prune()).isTrue();
    assertThat(
            CvFormula.pruned(forced, pruner, Budget.unlimited()).disjunctions(Budget.unlimited()))
        .isEqualTo(1);
  }
}
