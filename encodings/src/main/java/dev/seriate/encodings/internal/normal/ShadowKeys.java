package dev.seriate.encodings.internal.normal;

import dev.seriate.history.internal.model.Absences;
import dev.seriate.history.internal.model.Recording;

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

  ShadowKeys(Recording history) {
    this.history = history;
    absences = history.absences();
    keys = history.keys().size();
    versions = history.versions().size();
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
