package dev.seriate.kernel.internal;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Checks V-rule for all that a reader depends on. It follows the dependencies backwards for 64
 * readers at once, a bit each, and only as far as the oldest write that one of them missed.
 */
final class CausalVisibility {
  private final Recording history;
  private final VersionOrder versions;
  private final int[] previous;
  private final Level level;

  /** The readers that must see each transaction, and that must see a list up to each slot. */
  private final long[] seers;

  private final long[] listSeers;

  /** For each reader, the latest start among those that it must see, and its own. */
  private final long[] starts = new long[Long.SIZE];

  private int floor;

  CausalVisibility(VersionOrder versions, int[] previous, Level level) {
    this.versions = versions;
    this.previous = previous;
    this.level = level;
    history = versions.history;
    seers = new long[history.size()];
    listSeers = new long[versions.writers.items().length];
  }

  /** Checks the readers at some positions. */
  void check(BitSet positions) {
    int[] readers = positions.stream().map(position -> versions.order[position]).toArray();
    for (int first = 0; first < readers.length; first += Long.SIZE) {
      check(Arrays.copyOfRange(readers, first, Math.min(readers.length, first + Long.SIZE)));
    }
  }

  private void check(int[] readers) {
    int top = versions.positions[readers[readers.length - 1]];
    floor = versions.positions[readers[0]];
    Arrays.fill(starts, Long.MIN_VALUE);
    for (int bit = 0; bit < readers.length; bit++) {
      seers[readers[bit]] = 1L << bit;
      floor =
          externalReads(readers[bit])
              .map(op -> versions.position(history.key(op), versions.slots[op]))
              .reduce(floor, Math::min);
    }
    for (int position = top; position >= floor; position--) {
      passOn(versions.order[position]);
    }
    for (int bit = 0; bit < readers.length; bit++) {
      for (int op : externalReads(readers[bit]).toArray()) {
        for (int slot = versions.slots[op];
            versions.position(history.key(op), slot) < versions.positions[readers[bit]];
            slot++) {
          if ((seers[versions.writers.item(slot)] >>> bit & 1) != 0) {
            versions.missed(op, slot);
          }
        }
      }
    }
    for (int position = floor; position <= top; position++) {
      seers[versions.order[position]] = 0;
    }
  }

  private IntStream externalReads(int t) {
    return IntStream.range(history.firstOp(t), history.firstOp(t + 1))
        .filter(versions::isExternalRead);
  }

  /** Finds who must see a transaction, given all later ones, and has them see what it must. */
  private void passOn(int t) {
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (history.kind(op) == Recording.APPEND && versions.isLastChange(op)) {
        int slot = versions.slots[op];
        seers[t] |= listSeers[slot];
        seeUpTo(history.key(op), slot - 1, listSeers[slot]);
        listSeers[slot] = 0;
      }
    }
    for (int bit = 0; level == Level.STRICT && bit < Long.SIZE; bit++) {
      seers[t] |=
          history.status(t) == Status.COMMITTED && history.end(t) < starts[bit] ? 1L << bit : 0;
      starts[bit] =
          (seers[t] >>> bit & 1) != 0 ? Math.max(starts[bit], history.start(t)) : starts[bit];
    }
    if (previous[t] >= 0 && versions.positions[previous[t]] >= floor) {
      seers[previous[t]] |= seers[t];
    }
    for (int op = history.firstOp(t); seers[t] != 0 && op < history.firstOp(t + 1); op++) {
      if (versions.isExternalRead(op)) {
        seeUpTo(history.key(op), versions.slots[op] - 1, seers[t]);
      }
    }
  }

  private void seeUpTo(int key, int slot, long readers) {
    if (versions.position(key, slot) < floor) {
      return;
    } else if (history.isList(key)) {
      listSeers[slot] |= readers;
    } else {
      seers[versions.writers.item(slot)] |= readers;
    }
  }
}
