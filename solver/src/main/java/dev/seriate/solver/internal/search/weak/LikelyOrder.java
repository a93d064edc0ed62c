package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import java.util.Arrays;

/** Estimates when each transaction ran. The kernel checks an order near the real one sooner. */
final class LikelyOrder {
  private LikelyOrder() {}

  /**
   * Sorts by the times. Without them it keeps the listing, or interleaves the sessions evenly if
   * they are listed one after another.
   */
  static int[] of(Recording history) {
    long[] when = new long[history.size()];
    if (history.hasTimes()) {
      Arrays.setAll(when, t -> history.end(t) < Long.MAX_VALUE ? history.end(t) : history.start(t));
      return Groups.sortedBy(when);
    }
    int[] lengths = new int[history.sessions().size()];
    int runs = 0;
    for (int t = 0; t < when.length; t++) {
      int session = history.session(t);
      if (session >= 0) {
        when[t] = lengths[session]++;
        runs += t == 0 || history.session(t - 1) != session ? 1 : 0;
      }
    }
    if (runs > lengths.length || runs == 0) {
      return Graph.identity(when.length);
    }
    for (int t = 0; t < when.length; t++) {
      int session = history.session(t);
      when[t] = session < 0 ? t : (2 * when[t] + 1) * when.length / (2L * lengths[session]);
    }
    return Groups.sortedBy(when);
  }
}
