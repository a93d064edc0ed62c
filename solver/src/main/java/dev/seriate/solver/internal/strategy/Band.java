package dev.seriate.solver.internal.strategy;

import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.graph.LevelOrder;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.strategy.guess.Estimate;
import org.jspecify.annotations.Nullable;

/**
 * The guess that transactions far apart in an estimate are in the right order. That orders all
 * distant pairs, so pruning settles most reads, even with no sessions or with many repeated values.
 *
 * @param step how many transactions of the estimate are grouped together
 * @param steps how many groups apart two transactions may be and still swap
 */
record Band(int step, int steps) {
  private static final Band OF_LISTING = new Band(64, 4);
  private static final int STEPS_OF_DRIFT = 16;

  /** Returns a band that is worth a try, if any. */
  static @Nullable Band around(Estimate estimate, ForcedOrder forced) {
    int size = forced.form().size();
    if (!estimate.balanced()) {
      return forced.level() != Level.STRICT && size > 2048 ? OF_LISTING : null;
    }
    int sessions = forced.form().history().sessions().size();
    if (forced.level() != Level.SESSION || sessions == 0 || size <= LazyEngine.FEW_NODES) {
      return null;
    }
    // Sessions of an even pace drift like random walks; nine times in ten, no two drift further.
    double drift = Math.sqrt((double) size * sessions * Math.log(10.0 * sessions * sessions));
    return 2 * drift <= size && mostlyAmbiguous(forced)
        ? new Band((int) Math.ceil(drift / STEPS_OF_DRIFT), STEPS_OF_DRIFT)
        : null;
  }

  /** Otherwise C-rule alone orders the sessions more tightly than a band does. */
  private static boolean mostlyAmbiguous(ForcedOrder forced) {
    int reads = forced.form().readCount();
    int plain = 0;
    for (int read = 0; read < reads && 20L * plain < reads; read++) {
      plain += forced.source(read) == ForcedOrder.AMBIGUOUS ? 0 : 1;
    }
    return 20L * plain < reads;
  }

  /** Returns a new forced order at the same level, with this band added. */
  ForcedOrder impose(Estimate estimate, ForcedOrder forced) {
    NormalForm form = forced.form();
    int[] ranks = Graph.ranks(estimate.order());
    long[] starts = new long[form.size()];
    long[] ends = new long[form.size()];
    for (int node = 0; node < form.size(); node++) {
      starts[node] = ranks[node] / step;
      ends[node] = form.isUnknown(node) ? Long.MAX_VALUE : starts[node] + steps;
    }
    ForcedOrder banded = ForcedOrder.of(form, forced.level());
    LevelOrder.addIntervals(banded, starts, ends);
    return banded;
  }
}
