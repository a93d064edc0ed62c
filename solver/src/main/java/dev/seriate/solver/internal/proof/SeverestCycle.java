package dev.seriate.solver.internal.proof;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.proof.FixedOrders.Edges;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a cycle of {@link FixedOrders} in the most severe of Adya's classes, and the shortest in
 * that class.
 *
 * <p>Each breadth-first search is linear in the rows, so a list's thousands of appenders cost
 * little, and those that play no part appear in no step.
 */
final class SeverestCycle {
  /**
   * Once the searches for one class have visited so many edges, only the first few starts are
   * tried.
   */
  private static final int MOST_STEPS = 300_000;

  /**
   * A core is too large if its pairs of a read and a writer of its key exceed {@link #MOST_STEPS}
   * by this factor.
   */
  private static final int PAIRS_PER_STEP = 12;

  /** How many transactions are tried as the start of a cycle, however many steps that takes. */
  private static final int LEAST_STARTS = 48;

  /** Adya's classes of cycles, the most severe first. */
  private enum Shape {
    G0,
    G1C,
    G_SINGLE,
    G_NONADJACENT,
    G2;

    boolean startsWithAntiDependency() {
      return compareTo(G_SINGLE) >= 0;
    }
  }

  /** A path from the start, by its last step. */
  private record Path(int end, int length, @Nullable Edges last, @Nullable Path before) {}

  private final FixedOrders orders;
  private long steps;

  private SeverestCycle(FixedOrders orders) {
    this.orders = orders;
  }

  /**
   * Returns the steps of the cycle, or null if none was found.
   *
   * @param suspects where to look first, since not every start is tried in a large core
   */
  static @Nullable List<Inference> find(
      Recording core, Level level, BitSet suspects, Tuning tuning) {
    FixedOrders orders =
        FixedOrders.of(core, level, (long) tuning.of(MOST_STEPS) * tuning.of(PAIRS_PER_STEP));
    if (orders == null) {
      return null;
    }
    int[] starts =
        IntStream.concat(
                suspects.stream(), IntStream.range(0, core.size()).filter(t -> !suspects.get(t)))
            .toArray();
    for (Shape shape : Shape.values()) {
      Path cycle = new SeverestCycle(orders).shortest(shape, starts, tuning);
      if (cycle != null) {
        return steps(cycle);
      }
    }
    return null;
  }

  private @Nullable Path shortest(Shape shape, int[] starts, Tuning tuning) {
    Path best = null;
    int tried = 0;
    for (int start : starts) {
      if (shape.startsWithAntiDependency()
          && orders.leaving(start).stream().noneMatch(Edges::isAntiDependency)) {
        continue;
      } else if (tried++ >= tuning.of(LEAST_STARTS) && steps > tuning.of(MOST_STEPS)) {
        break;
      }
      Path cycle = through(start, shape, best == null ? Integer.MAX_VALUE : best.length());
      best = cycle == null ? best : cycle;
    }
    return best;
  }

  /** Searches breadth first for a cycle of fewer steps than a limit. */
  private @Nullable Path through(int start, Shape shape, int limit) {
    // A transaction is met at most twice: by an rw edge, which may forbid another, and by any
    // other.
    BitSet met = new BitSet();
    int[] enteredAt = new int[2 * orders.rows()];
    Arrays.fill(enteredAt, Integer.MAX_VALUE);
    Deque<Path> open = new ArrayDeque<>(List.of(new Path(start, 0, null, null)));
    while (!open.isEmpty() && open.getFirst().length() + 1 < limit) {
      Path path = open.removeFirst();
      for (Edges edges : orders.leaving(path.end())) {
        steps++;
        if (!allows(shape, path.last(), edges)) {
          continue;
        }
        int miss = shape == Shape.G_NONADJACENT && edges.isAntiDependency() ? 1 : 0;
        if (path.end() != start && miss == 0 && edges.reach(start)) {
          return new Path(start, path.length() + 1, edges, path);
        }
        int[] members = edges.row().members();
        int row = 2 * edges.row().id() + miss;
        for (int i = edges.from(); i < Math.min(members.length, enteredAt[row]); i++) {
          int next = members[i];
          if (next != start
              && next != path.end()
              && !met.get(2 * next)
              && !met.get(2 * next + miss)) {
            met.set(2 * next + miss);
            open.addLast(new Path(next, path.length() + 1, edges, path));
          }
        }
        enteredAt[row] = Math.min(enteredAt[row], edges.from());
      }
    }
    return null;
  }

  private static boolean allows(Shape shape, @Nullable Edges last, Edges next) {
    if (last == null && shape.startsWithAntiDependency()) {
      return next.isAntiDependency();
    }
    return switch (shape) {
      case G0 -> !next.isAntiDependency() && !next.isRead();
      case G1C, G_SINGLE -> !next.isAntiDependency();
      case G_NONADJACENT -> !next.isAntiDependency() || last == null || !last.isAntiDependency();
      case G2 -> true;
    };
  }

  /** Starts with the transaction that is listed first. */
  private static List<Inference> steps(Path cycle) {
    List<Inference> steps = new ArrayList<>();
    for (Path at = cycle; at.before() != null; at = at.before()) {
      steps.add(Objects.requireNonNull(at.last()).step(at.before().end(), at.end()));
    }
    Collections.reverse(steps);
    int first = 0;
    for (int i = 1; i < steps.size(); i++) {
      first = steps.get(i).first() < steps.get(first).first() ? i : first;
    }
    Collections.rotate(steps, -first);
    return steps;
  }
}
