package dev.seriate.encodings.internal.normal;

import dev.seriate.history.internal.model.Absences;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import java.util.BitSet;

/**
 * Turns the reads of absences into reads of registers. Each absence gets a <em>shadow key</em> that
 * every writer of the real key writes too: the absence if its value serves that, and else one other
 * version. Shadow keys and those other versions are numbered after the recording's.
 */
final class ShadowKeys {
  private final Recording history;
  private final Absences absences;
  private final int keys;
  private final int versions;

  /**
   * The indexes of the absences whose keys are written and read, and their versions by real key.
   */
  private final BitSet stated;

  private final Groups statedOfKey;

  ShadowKeys(Recording history, BitSet stated) {
    this.history = history;
    this.stated = stated;
    absences = history.absences();
    keys = history.keys().size();
    versions = history.versions().size();
    int[] items = new int[stated.cardinality()];
    int[] owners = new int[items.length];
    for (int i = 0, index = stated.nextSetBit(0);
        index >= 0;
        i++, index = stated.nextSetBit(index + 1)) {
      items[i] = absences.version(index);
      owners[i] = history.versions().key(items[i]);
    }
    statedOfKey = Groups.of(keys, owners, items, items.length);
  }

  static ShadowKeys ofAll(Recording history) {
    BitSet all = new BitSet();
    all.set(0, history.absences().size());
    return new ShadowKeys(history, all);
  }

  ShadowKeys and(BitSet more) {
    BitSet both = (BitSet) more.clone();
    both.or(stated);
    return new ShadowKeys(history, both);
  }

  boolean omitsAny() {
    return statedOfKey.items().length < absences.size();
  }

  boolean omits(int version) {
    return absences.contains(version) && !stated.get(absences.index(version));
  }

  Groups statedOfKey() {
    return statedOfKey;
  }

  /** Counts the shadow writes, or a few more. */
  long writeCount() {
    long count = 0;
    for (int op = 0; !stated.isEmpty() && op < history.opCount(); op++) {
      count += history.isRead(op) ? 0 : statedOfKey.size(history.key(op));
    }
    return count;
  }

  int keyCount() {
    return keys + absences.size();
  }

  int versionCount() {
    return versions + absences.size();
  }

  int keyOf(int version) {
    int index = version >= versions ? version - versions : absences.index(version);
    return index >= 0 ? keys + index : history.versions().key(version);
  }

  int recordedKey(int key) {
    return key < keys ? key : history.versions().key(absences.version(key - keys));
  }

  int initialVersion(int key) {
    return key < keys
        ? history.initialVersion(key)
        : shadow(history.initialVersion(recordedKey(key)), absences.version(key - keys));
  }

  /** Returns what an absence's key holds while the real one holds a version. */
  int shadow(int held, int absence) {
    return absences.serves(held, absence) ? absence : versions + absences.index(absence);
  }
}
