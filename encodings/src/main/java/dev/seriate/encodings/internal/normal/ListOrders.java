package dev.seriate.encodings.internal.normal;

import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import java.util.BitSet;

/**
 * The order of each list's appenders, as far as reads show it. Those that no read shows come later.
 *
 * <p>The appenders of all lists are numbered, one key after another, and such a number is a
 * <em>place</em>. The version that an appender leaves is its last element. A read after the
 * reader's own appends also shows that the reader comes next.
 */
public final class ListOrders {
  private final Recording history;
  private final int[] writers;

  /** The version at each place, grouped by key. */
  private final Groups versions;

  /** For each version, its place, or -1. */
  private final int[] places;

  private final int[] witnesses;
  private final int[] longestReads;
  private final BitSet afterOwnAppends;

  ListOrders(
      HistoryIndex index,
      Groups versions,
      int[] witnesses,
      int[] longestReads,
      BitSet afterOwnAppends) {
    this.versions = versions;
    this.witnesses = witnesses;
    this.longestReads = longestReads;
    this.afterOwnAppends = afterOwnAppends;
    history = index.history();
    writers = index.soleWriter;
    places = HistoryIndex.filled(index.previousAppend.length, -1);
    for (int place = 0, size = size(); place < size; place++) {
      places[versions.item(place)] = place;
    }
  }

  /** Returns the number of places, in all lists together. */
  public int size() {
    return versions.start(history.keys().size());
  }

  /** A list has the places from {@code firstPlace(key)} up to {@code firstPlace(key + 1)}. */
  public int firstPlace(int key) {
    return versions.start(key);
  }

  public int appender(int place) {
    return writers[versions.item(place)];
  }

  /** Returns a read that shows every place of a key that has any. */
  public int longestRead(int key) {
    return longestReads[key];
  }

  /** Returns whether a read of a list follows an append to it by the same transaction. */
  public boolean followsOwnAppend(int read) {
    return afterOwnAppends.get(read);
  }

  /** Returns whether a version has a place. */
  public boolean isShown(int version) {
    return places[version] >= 0;
  }

  /** Returns the place after a version that a read saw, which may be the key's initial version. */
  public int placeAfter(int key, int version) {
    return places[version] < 0 ? firstPlace(key) : places[version] + 1;
  }

  /** Returns the shown version just before an appender's; the last one if no read shows that. */
  public int predecessor(int key, int version) {
    int place = places[version] < 0 ? firstPlace(key + 1) : places[version];
    return place == firstPlace(key) ? history.initialVersion(key) : versions.item(place - 1);
  }

  /** Returns a shortest read by another transaction that shows a version, or -1. */
  int witness(int version) {
    return places[version] < 0 ? -1 : witnesses[places[version]];
  }
}
