package dev.seriate.solver.internal.search.merge;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;

/**
 * What the search has learnt from dead ends: for a pair of transactions, an amount to add to the
 * weight of the guess that the first waits for the second.
 */
final class WeightAdjustments {
  /** The wait is taken to be wrong. */
  static final int DROPPED = -1;

  private final Long2IntOpenHashMap ofPair = new Long2IntOpenHashMap();
  private final boolean[] adjusted;
  private int seed;
  private int mostNoise;

  WeightAdjustments(int places) {
    adjusted = new boolean[places];
  }

  int get(int place, int other) {
    return adjusted[place] ? ofPair.get(pair(place, other)) : 0;
  }

  void set(int place, int other, int adjustment) {
    adjusted[place] = true;
    ofPair.put(pair(place, other), adjustment);
  }

  private static long pair(int place, int other) {
    return ((long) place << 32) + other;
  }

  /** Forgets all adjustments, and from now on adds random noise below a bound to each weight. */
  void restart(int noise) {
    ofPair.clear();
    ofPair.trim();
    Arrays.fill(adjusted, false);
    seed++;
    mostNoise = noise;
  }

  void stopNoise() {
    mostNoise = 0;
  }

  int noise(int place, int other) {
    return mostNoise == 0
        ? 0
        : (int) (HashCommon.murmurHash3(31 * pair(place, other) + seed) % mostNoise);
  }
}
