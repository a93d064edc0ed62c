package dev.seriate.kernel.internal;

import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What each read of a history, as recorded, says about who wrote before it. */
public final class Reads {
  /** In place of a list: the read does not end with its transaction's own appends. */
  private static final int BROKEN = -1;

  private final Recording history;

  /** For each write or append, the transaction's next one to that key, or -1. */
  private final int[] nextChange;

  /** For each operation, the transaction's latest write or append to that key before it, or -1. */
  private final int[] previousChange;

  /** The writes and appends of each version, by transactions that did not abort. */
  private final Groups changes;

  private final BitSet lastChanges = new BitSet();
  private final boolean ownSources;
  private @Nullable Groups writesOfKey;
  private final LongSet keysOfWriters = new LongOpenHashSet(0);
  private final Int2ObjectMap<IntSet> sources = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectMap<Int2IntMap> places = new Int2ObjectOpenHashMap<>();

  public Reads(Recording history) {
    this(history, false);
  }

  /** With snapshots a reader counts among its own sources; C-rule is what rules it out. */
  Reads(Recording history, boolean ownSources) {
    this.ownSources = ownSources;
    this.history = history;
    nextChange = new int[history.opCount()];
    previousChange = new int[history.opCount()];
    int[] versions = new int[history.opCount()];
    int[] latest = new int[history.keys().size()];
    Arrays.fill(nextChange, -1);
    Arrays.fill(versions, -1);
    Arrays.fill(latest, -1);
    for (int t = 0; t < history.size(); t++) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        int key = history.key(op);
        previousChange[op] = latest[key] >= history.firstOp(t) ? latest[key] : -1;
        if (!history.isRead(op) && history.status(t) != Status.ABORTED) {
          if (previousChange[op] >= 0) {
            nextChange[previousChange[op]] = op;
            lastChanges.clear(previousChange[op]);
          }
          lastChanges.set(op);
          latest[key] = op;
          versions[op] = history.value(op);
        }
      }
    }
    changes = Groups.ofIndexes(history.versions().size(), versions, versions.length);
  }

  /** Returns whether a transaction that did not abort writes a key, or appends to it. */
  public boolean writes(int t, int key) {
    if (keysOfWriters.isEmpty()) {
      lastChanges.stream()
          .forEach(op -> keysOfWriters.add((long) history.owner(op) << 32 | history.key(op)));
    }
    return keysOfWriters.contains((long) t << 32 | key);
  }

  /**
   * Returns whether an operation is the last change to a key by a transaction that did not abort.
   */
  boolean isLastChange(int op) {
    return lastChanges.get(op);
  }

  /** Returns whether a read is of a register that its transaction has not written yet. */
  public boolean isExternal(int read) {
    return history.kind(read) == Recording.READ && previousChange[read] < 0;
  }

  /** Returns the others whose last write of a register serves a read, t0 first. */
  public IntSet sources(int read) {
    return sources.computeIfAbsent(
        read,
        unknown -> {
          IntList writers = new IntArrayList();
          if (serves(history, history.initialVersion(history.key(read)), read)) {
            writers.add(Fact.INITIAL);
          }
          for (int write :
              history.isMissed(read)
                  ? writesOf(history.key(read))
                  : changes.get(history.value(read))) {
            if (nextChange[write] < 0 && serves(history, history.value(write), read)) {
              writers.add(history.owner(write));
            }
          }
          IntSet found = new IntLinkedOpenHashSet(writers);
          if (!ownSources) {
            found.remove(history.owner(read));
          }
          return found;
        });
  }

  /** Returns the last writes of a key by transactions that did not abort. */
  private int[] writesOf(int key) {
    if (writesOfKey == null) {
      int[] keys = new int[history.opCount()];
      Arrays.setAll(keys, op -> lastChanges.get(op) ? history.key(op) : -1);
      writesOfKey = Groups.ofIndexes(history.keys().size(), keys, keys.length);
    }
    return writesOfKey.get(key);
  }

  /**
   * Returns whether one version alone serves a read, and is the one that the recording gives it.
   */
  boolean namesItsVersion(int read) {
    int key = history.key(read);
    return !history.isMissed(read)
        || IntStream.concat(
                IntStream.of(history.initialVersion(key)),
                Arrays.stream(writesOf(key)).map(history::value))
            .allMatch(held -> serves(history, held, read) == (held == history.value(read)));
  }

  /** Returns where a list that was read first shows a transaction, or -1 if it does not. */
  public int place(int read, int t) {
    return places
        .computeIfAbsent(
            history.value(read),
            list -> {
              Int2IntMap found = new Int2IntOpenHashMap();
              int[] elements = history.lists().elements(list);
              for (int place = 0; place < elements.length; place++) {
                for (int append : changes.get(elements[place])) {
                  found.putIfAbsent(history.owner(append), place);
                }
              }
              return found;
            })
        .getOrDefault(t, -1);
  }

  /** Returns the version that a read saw: its value, or its list less its own appends. */
  int seen(int read) {
    int value = history.value(read);
    for (int own = previousChange[read];
        own >= 0 && history.kind(own) == Recording.APPEND;
        own = previousChange[own]) {
      if (history.lists().last(value) != history.value(own)) {
        return BROKEN;
      }
      value = history.lists().parent(value);
    }
    return value;
  }

  /** Returns whether some of the other transactions, run in some order, would serve a read. */
  boolean isPossible(int read) {
    if (history.kind(read) == Recording.READ_LIST) {
      return seen(read) != BROKEN && isMadeOfWholeAppends(read);
    } else if (history.isStray(read)) {
      return false;
    }
    return isExternal(read)
        ? sources(read).intStream().anyMatch(source -> source != history.owner(read))
        : serves(history, history.value(previousChange[read]), read);
  }

  /** Returns whether a register that holds a version gives a read, or a scan, what it returned. */
  public static boolean serves(Recording history, int held, int read) {
    return history.isMissed(read)
        ? !history
            .scans()
            .of(read)
            .asked()
            .matchesValue(history.keys().get(history.key(read)), history.versions().value(held))
        : held == history.value(read) && !history.isStray(read);
  }

  /** Returns whether no one version serves both of two external reads of a key. */
  boolean differ(int read, int other) {
    if (history.isMissed(read)) {
      return !history.isMissed(other) && differ(other, read);
    }
    return history.isMissed(other)
        ? !serves(history, history.value(read), other)
        : seen(read) != seen(other);
  }

  /** Says what a transaction read, at the head of a message. */
  static String describe(Recording history, int read) {
    Operation operation = history.operation(read);
    return history.id(history.owner(read))
        + (history.isMissed(read)
            ? " scanned and did not find " + operation.key()
            : " read " + operation.key() + " = " + operation.value());
  }

  /** A version of a list is the initial one, then all the appends of one other after another. */
  private boolean isMadeOfWholeAppends(int read) {
    int initial = history.initialList(history.key(read));
    IntSet met = new IntOpenHashSet(new int[] {history.owner(read)});
    int[] elements = history.lists().elements(seen(read));
    int at = history.lists().length(initial);
    while (at < elements.length) {
      int append = changes.size(elements[at]) == 0 ? -1 : changes.item(changes.start(elements[at]));
      if (append < 0 || previousChange[append] >= 0 || !met.add(history.owner(append))) {
        return false;
      }
      for (; append >= 0; append = nextChange[append]) {
        if (at == elements.length || elements[at++] != history.value(append)) {
          return false;
        }
      }
    }
    return startsWith(seen(read), initial);
  }

  /** Returns whether two reads saw lists of which neither starts with the other. */
  boolean fork(int read, int other) {
    return seen(read) != BROKEN
        && seen(other) != BROKEN
        && !startsWith(seen(read), seen(other))
        && !startsWith(seen(other), seen(read));
  }

  private boolean startsWith(int list, int prefix) {
    int start = list;
    while (history.lists().length(start) > history.lists().length(prefix)) {
      start = history.lists().parent(start);
    }
    return start == prefix;
  }
}
