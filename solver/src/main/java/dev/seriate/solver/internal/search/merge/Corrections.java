package dev.seriate.solver.internal.search.merge;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;

/** What dead ends have taught about the strength of one place's wait for another. */
final class Corrections {
  /** The wait is taken to be wrong. */
  static final int DROPPED = -1;

  private final Long2IntOpenHashMap ofPair = new Long2IntOpenHashMap();
  private final boolean[] corrected;
  private int seed;
  private int loudness;

  Corrections(int places) {
    corrected = new boolean[places];
  }

  int get(int place, int other) {
    return corrected[place] ? ofPair.get(pair(place, other)) : 0;
  }

  void set(int place, int other, int correction) {
    corrected[place] = true;
    ofPair.put(pair(place, other), correction);
  }

  private static long pair(int place, int other) {
    return ((long) place << 32) + other;
  }

  /** Forgets everything, and from now on adds up to so much noise either way. */
  void restart(int noise) {
    ofPair.clear();
    ofPair.trim();
    Arrays.fill(corrected, false);
    seed++;
    loudness = noise;
  }

  void calm() {
    loudness = 0;
  }

  int noise(int place, int other) {
    return loudness == 0
        ? 0
        : (int) (HashCommon.murmurHash3(31 * pair(place, other) + seed) % loudness);
  }
}
