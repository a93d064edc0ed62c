package dev.seriate.jdbc.internal;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Seriate;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Looks for a commit that later transactions do not see. A recording has one clock, so real time
 * binds.
 */
public final class LostCommits {
  private LostCommits() {}

  /**
   * Returns such a violation, if there is one. Only the first read of each transaction is kept, so
   * that the anomalies of a weak setting are gone and only staleness is left.
   */
  public static Optional<Counterexample> find(History recorded, Seriate checker) {
    Recording history = Recording.of(recorded);
    BitSet first = new BitSet();
    for (int t = 0; t < history.size(); t++) {
      IntStream.range(history.firstOp(t), history.firstOp(t + 1))
          .filter(history::isRead)
          .findFirst()
          .ifPresent(first::set);
    }
    Recording single =
        history.select(
            IntStream.range(0, history.size()).toArray(),
            op -> !history.isRead(op) || first.get(op));
    return checker
        .withLevel(Level.STRICT)
        .check(single, Isolation.READ_ATOMIC)
        .violation()
        .filter(found -> found.breaks() == Isolation.READ_ATOMIC);
  }
}
