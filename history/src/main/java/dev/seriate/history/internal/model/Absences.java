package dev.seriate.history.internal.model;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The versions that a scan reads where it asks of values and misses a key. An <em>absence</em>
 * stands for all the key's versions that fail the condition, so each write of one serves it.
 * Conditions that split a key's versions alike share an absence.
 */
public final class Absences {
  private final Versions versions;
  private final Names keys;

  /** By index: the absence's version, and one of the conditions behind it. */
  private final int[] absences;

  private final List<Filter> filters;
  private final Groups absencesOfKey;
  private final Groups valuesOfKey;

  Absences(Versions versions, Names keys, IntList absences, List<Filter> filters) {
    this.keys = keys;
    this.versions = versions;
    this.absences = absences.toIntArray();
    this.filters = filters;
    int[] owners = new int[absences.isEmpty() ? 0 : versions.size()];
    int[] absenceOwners = new int[absences.size()];
    for (int version = 0; version < owners.length; version++) {
      owners[version] = versions.isAbsence(version) ? -1 : versions.key(version);
    }
    for (int i = 0; i < absenceOwners.length; i++) {
      absenceOwners[i] = versions.key(this.absences[i]);
    }
    int groups = absences.isEmpty() ? 0 : keys.size();
    valuesOfKey = Groups.ofIndexes(groups, owners, owners.length);
    absencesOfKey = Groups.of(groups, absenceOwners, this.absences, absenceOwners.length);
  }

  public int size() {
    return absences.length;
  }

  /** Returns the version of the absence with an index. */
  public int version(int index) {
    return absences[index];
  }

  /** Returns an absence's index, or -1 for any other version. */
  public int index(int version) {
    return absences.length == 0 ? -1 : versions.absenceIndex(version);
  }

  public boolean contains(int version) {
    return index(version) >= 0;
  }

  /** Returns whether a key that holds a version gives a read what it returned. */
  public boolean serves(int held, int read) {
    return held == read || (contains(read) && fails(held, read));
  }

  private boolean fails(int held, int absence) {
    return !filters
        .get(index(absence))
        .matchesValue(keys.get(versions.key(absence)), versions.value(held));
  }

  /** Returns the versions that serve a read of a version: itself, unless it is an absence. */
  public int[] servers(int read) {
    return contains(read)
        ? Arrays.stream(valuesOfKey.get(versions.key(read)))
            .filter(held -> serves(held, read))
            .toArray()
        : new int[] {read};
  }

  /** Returns whether any version that serves an absence passes a test. */
  public boolean anyServer(int absence, IntPredicate test) {
    int key = versions.key(absence);
    for (int i = valuesOfKey.start(key); i < valuesOfKey.end(key); i++) {
      if (test.test(valuesOfKey.item(i)) && serves(valuesOfKey.item(i), absence)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the absences that a version serves. */
  public int[] servedBy(int held) {
    if (absences.length == 0) {
      return IntArrays.EMPTY_ARRAY;
    }
    int[] served = absencesOfKey.get(versions.key(held));
    int count = 0;
    for (int absence : served) {
      if (fails(held, absence)) {
        served[count++] = absence;
      }
    }
    return IntArrays.trim(served, count);
  }
}
