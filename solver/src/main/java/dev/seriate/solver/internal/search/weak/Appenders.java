package dev.seriate.solver.internal.search.weak;

import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import org.jspecify.annotations.Nullable;

/** The order of each list's appenders, as far as its longest read shows it. */
final class Appenders {
  private static final int BROKEN = -1;

  private final Footprints prints;
  private final Recording history;

  /** The appenders that are shown, one key after another. An index into them is a place. */
  private final IntArrayList shown = new IntArrayList();

  private final int[] firstPlaces;

  /** For each key, the read that shows most, or -1. */
  private final int[] longest;

  /** By the slot of an appender: its place, or the greatest int if no read shows it. */
  private final int[] places;

  /** For each element, the operation that appends it, or -1. */
  private final int[] appends;

  /** For each version of a list that a longest read passes, the place of its last appender. */
  private final int[] placesOfLists;

  Appenders(Footprints prints) {
    this.prints = prints;
    history = prints.history;
    firstPlaces = new int[history.keys().size() + 1];
    longest = Footprints.filled(history.keys().size(), -1);
    places = Footprints.filled(prints.writersOf.items().length, Integer.MAX_VALUE);
    appends = Footprints.filled(history.versions().size(), -1);
    placesOfLists = Footprints.filled(history.lists().size(), -1);
  }

  /** Gives each read of a list its source, or returns why one can have none. */
  @Nullable Rule arrange() {
    IntArrayList reads = new IntArrayList();
    for (int op = 0; op < history.opCount(); op++) {
      int key = history.key(op);
      if (history.kind(op) == Recording.APPEND && prints.isChange(op)) {
        appends[history.value(op)] = op;
      } else if (prints.isList(op) && prints.isCommitted(prints.owners[op])) {
        if (seen(op) == BROKEN) {
          return Rule.on(Rule.Kind.MISREAD, op);
        }
        reads.add(op);
        longest[key] = longest[key] < 0 || extent(op) > extent(longest[key]) ? op : longest[key];
      }
    }
    for (int key = 0; key < longest.length; key++) {
      if (longest[key] >= 0 && !follow(longest[key])) {
        return Rule.on(Rule.Kind.MISREAD, longest[key]);
      }
      firstPlaces[key + 1] = shown.size();
    }
    for (int read : reads.toIntArray()) {
      int key = history.key(read);
      int last = placesOfLists[seen(read)];
      if (seen(read) == history.initialList(key)) {
        prints.sources[read] = Fact.INITIAL;
      } else if (last >= 0 && place(prints.owners[read], key) > last) {
        prints.sources[read] = shown.getInt(last);
      } else {
        return versions(read) == null
            ? Rule.on(Rule.Kind.MISREAD, read)
            : new Rule(Rule.Kind.FORK, new int[] {read, longest[key]}, new int[0]);
      }
    }
    return null;
  }

  /** A read after own appends also shows who comes next: its reader. */
  private long extent(int read) {
    return 2L * history.lists().length(seen(read)) + (prints.previousChange[read] < 0 ? 0 : 1);
  }

  /** Returns the list that a read saw, less its transaction's own appends. */
  private int seen(int read) {
    int list = history.value(read);
    for (int own = prints.previousChange[read]; own >= 0; own = prints.previousChange[own]) {
      if (history.lists().last(list) != history.value(own)) {
        return BROKEN;
      }
      list = history.lists().parent(list);
    }
    return list;
  }

  private boolean follow(int read) {
    IntArrayList versions = versions(read);
    if (versions == null) {
      return false;
    }
    for (int i = versions.size() - 1; i >= 0; i--) {
      placesOfLists[versions.getInt(i)] = shown.size();
      show(prints.owners[appends[history.lists().last(versions.getInt(i))]], history.key(read));
    }
    if (prints.previousChange[read] >= 0) {
      show(prints.owners[read], history.key(read));
    }
    return true;
  }

  private void show(int t, int key) {
    places[prints.slot(t, key)] = shown.size();
    shown.add(t);
  }

  /**
   * Returns the versions that a list went through, the latest first, or null unless it is the
   * initial one and then all the appends of one other transaction after another.
   */
  private @Nullable IntArrayList versions(int read) {
    ListValues lists = history.lists();
    int initial = history.initialList(history.key(read));
    IntArrayList versions = new IntArrayList();
    IntSet met = new IntOpenHashSet(new int[] {prints.owners[read]});
    int list = seen(read);
    while (lists.length(list) > lists.length(initial)) {
      int append = appends[lists.last(list)];
      if (append < 0 || prints.nextChange[append] >= 0 || !met.add(prints.owners[append])) {
        return null;
      }
      versions.add(list);
      for (; append >= 0; append = prints.previousChange[append]) {
        if (lists.last(list) != history.value(append)) {
          return null;
        }
        list = lists.parent(list);
      }
    }
    return list == initial ? versions : null;
  }

  /** Returns the number of places, in all lists together. */
  int size() {
    return shown.size();
  }

  /** A list has the places from {@code firstPlace(key)} up to {@code firstPlace(key + 1)}. */
  int firstPlace(int key) {
    return firstPlaces[key];
  }

  int at(int place) {
    return shown.getInt(place);
  }

  int longest(int key) {
    return longest[key];
  }

  /** Returns where reads show a transaction in a list, or the greatest int. */
  int place(int t, int key) {
    int slot = prints.slot(t, key);
    return slot < 0 ? Integer.MAX_VALUE : places[slot];
  }

  /** Returns the place after those of the others that a read shows. */
  int end(int read) {
    return prints.sources[read] == Fact.INITIAL
        ? firstPlaces[history.key(read)]
        : placesOfLists[seen(read)] + 1;
  }
}
