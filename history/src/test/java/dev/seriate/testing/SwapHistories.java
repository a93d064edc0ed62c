package dev.seriate.testing;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Status;
import java.util.Random;

/** Small histories of reads, writes and swaps of few values, with times and unknown outcomes. */
public final class SwapHistories {
  private SwapHistories() {}

  /**
   * Runs transactions one after another, with a few wrong reads.
   *
   * @param mostOps 1 gives the history of independent registers
   */
  public static History random(long seed, int size, int keys, int mostOps) {
    Random random = new Random(seed);
    HistoryBuilder builder = History.builder();
    int[] held = new int[keys];
    int[] stale = new int[keys];
    for (int key = 0; key < keys; key++) {
      builder.initial("k" + key, 0);
    }
    for (int t = 0; t < size; t++) {
      int fate = random.nextInt(10);
      int[] seen = (random.nextInt(size) == 0 ? stale : held).clone();
      int[] left = held.clone();
      builder.transaction("t" + t).session("s" + (mostOps == 1 ? t : random.nextInt(3)));
      builder.start(4L * t - random.nextInt(7)).end(4L * t + random.nextInt(7));
      builder.status(
          fate < 3 ? Status.UNKNOWN : fate == 3 && t % 2 == 0 ? Status.ABORTED : Status.COMMITTED);
      for (int ops = 1 + random.nextInt(mostOps); ops > 0; ops--) {
        int key = random.nextInt(keys);
        int old = random.nextInt(fate < 3 ? 2 : 2 * size) == 0 ? random.nextInt(4) : seen[key];
        int value = random.nextInt(4);
        int kind = random.nextInt(fate < 3 ? 7 : 5);
        if (kind < 2) {
          builder.read("k" + key, old);
          continue;
        } else if (kind == 2) {
          builder.write("k" + key, value);
        } else {
          builder.cas("k" + key, old, value);
        }
        seen[key] = value;
        left[key] = value;
      }
      if (fate != 0 && !(fate == 3 && t % 2 == 0)) {
        stale = held;
        held = left;
      }
    }
    return builder.build();
  }
}
