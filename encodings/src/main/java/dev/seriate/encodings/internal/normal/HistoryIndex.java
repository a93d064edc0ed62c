package dev.seriate.encodings.internal.normal;

import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Assumption;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the reads and writes of a history say before any order is chosen: which version each read
 * saw, who wrote each version and key, the order of each list's appenders, and which reads are
 * impossible. It holds at every isolation, and numbers everything as the recording does.
 *
 * <p>A read is <em>external</em> if it must have a source: it binds, and it reads a list, or a
 * register that the transaction has not written yet. Each external read counts, even a second one
 * of the same key, since below read atomic the two may differ.
 *
 * <p>The tables that only the weak isolations need are built when first asked for.
 */
public final class HistoryIndex {
  /** In place of a source: the initial transaction. */
  public static final int INITIAL = -1;

  /** In place of a source: the operation is no external read. */
  public static final int NONE = -2;

  /** In place of a source: there are several candidates. */
  public static final int AMBIGUOUS = -3;

  private final Recording history;

  /** The unknown transactions that are taken to have committed, or null if any of them may have. */
  private final @Nullable BitSet tookEffect;

  /** For each version, the one transaction whose last write of its key it is, NONE or AMBIGUOUS. */
  final int[] soleWriter;

  /** For each version, a write of it, if possible one that was not aborted; or -1. */
  final int[] someWrite;

  /** For each element of a list, the same transaction's previous append to the key, or -1. */
  final int[] previousAppend;

  /** For each version, whether an external read shows it. */
  final boolean[] seen;

  /** For each external read, the version that it saw; -1 for other operations and if impossible. */
  final int[] versions;

  /** The external reads that follow another read of the key by their transaction. */
  final BitSet rereads = new BitSet();

  final List<Defect> defects = new ArrayList<>();
  private final boolean[] lastWrites;
  private final ListOrders lists;
  int lastWriteCount;
  int readCount;
  int appendCount;
  private boolean repeatsValues;

  private int @Nullable [] owners;
  private int @Nullable [] sources;
  private int @Nullable [] listPlaces;
  private @Nullable Groups writtenKeys;
  private @Nullable Groups writersOfKey;
  private @Nullable Groups writersOfVersion;

  /** Indexes a history, in time linear in its size. */
  public static HistoryIndex of(Recording history) {
    return new HistoryIndex(history, null);
  }

  HistoryIndex(Recording history, @Nullable BitSet tookEffect) {
    this.history = history;
    this.tookEffect = tookEffect;
    soleWriter = filled(history.versions().size(), NONE);
    someWrite = filled(soleWriter.length, -1);
    previousAppend = filled(history.hasLists() ? soleWriter.length : 0, -1);
    seen = new boolean[soleWriter.length];
    versions = filled(history.opCount(), -1);
    lastWrites = new boolean[history.opCount()];
    int[] laterWrite = filled(history.keys().size(), -1);
    for (int t = 0; t < history.size(); t++) {
      addWrites(t, laterWrite);
    }
    lists = new ReadResolver(this).run();
  }

  /** Returns an array that holds one value throughout. */
  public static int[] filled(int size, int value) {
    int[] array = new int[size];
    Arrays.fill(array, value);
    return array;
  }

  private void addWrites(int t, int[] laterWrite) {
    boolean aborted = isAborted(t);
    int first = history.firstOp(t);
    for (int op = history.firstOp(t + 1) - 1; op >= first; op--) {
      if (history.isRead(op)) {
        readCount++;
        continue;
      }
      int key = history.key(op);
      int version = history.value(op);
      boolean append = history.kind(op) == Recording.APPEND;
      appendCount += append ? 1 : 0;
      if (aborted) {
        someWrite[version] = someWrite[version] < 0 ? op : someWrite[version];
        continue;
      } else if (laterWrite[key] < first) {
        lastWrites[op] = true;
        lastWriteCount++;
        repeatsValues |= soleWriter[version] != NONE || version == history.initialVersion(key);
        soleWriter[version] = soleWriter[version] == NONE ? t : AMBIGUOUS;
      } else if (append) {
        previousAppend[history.value(laterWrite[key])] = op;
      }
      laterWrite[key] = op;
      someWrite[version] = op;
    }
  }

  public Recording history() {
    return history;
  }

  /** Returns the impossible reads, in the order of the recording. */
  public List<Defect> defects() {
    return Collections.unmodifiableList(defects);
  }

  public ListOrders lists() {
    return lists;
  }

  public boolean isCommitted(int t) {
    return history.status(t) == Status.COMMITTED;
  }

  /** Returns whether a transaction is in every order. */
  public boolean isCertain(int t) {
    return Assumption.isCertain(history, t);
  }

  boolean binds(int t, int read) {
    return history.binds(t, read) || (tookEffect != null && history.isSwap(read));
  }

  boolean isAborted(int t) {
    return history.status(t) == Status.ABORTED
        || (tookEffect != null && !isCommitted(t) && !tookEffect.get(t));
  }

  /** Returns whether a transaction committed, or is unknown and a read may have seen it. */
  public boolean takesPart(int t) {
    if (isCertain(t) || tookEffect != null) {
      return !isAborted(t);
    }
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (lastWrites[op] && isSeen(history.value(op))) {
        return true;
      }
    }
    return false;
  }

  private boolean isSeen(int version) {
    for (int absence : history.absences().servedBy(version)) {
      if (seen[absence]) {
        return true;
      }
    }
    return seen[version];
  }

  /** Returns whether an operation is the last write of its key by a transaction not aborted. */
  public boolean isLastWrite(int op) {
    return lastWrites[op];
  }

  /**
   * Returns the version that an external read saw, or -1. That of a list is the last element before
   * the reader's own appends, or the key's initial version.
   */
  public int version(int op) {
    return versions[op];
  }

  public boolean isList(int read) {
    return history.kind(read) == Recording.READ_LIST;
  }

  /** Returns whether a register that holds a version gives a read what it returned. */
  public boolean serves(int version, int read) {
    return history.absences().serves(version, history.value(read));
  }

  /** Returns whether the initial transaction is among the candidate sources of an external read. */
  public boolean readsInitialValue(int read) {
    return history.absences().serves(history.initialVersion(history.key(read)), versions[read]);
  }

  /** Returns false if no read has several candidate sources, without looking at the reads. */
  public boolean mayBeAmbiguous() {
    return repeatsValues || history.absences().size() > 0;
  }

  /** Returns an operation's transaction, in constant time. */
  public int owner(int op) {
    return owners()[op];
  }

  private int[] owners() {
    if (owners == null) {
      int[] all = new int[history.opCount()];
      for (int t = 0; t < history.size(); t++) {
        Arrays.fill(all, history.firstOp(t), history.firstOp(t + 1), t);
      }
      owners = all;
    }
    return owners;
  }

  /**
   * Returns each operation's source: a transaction, INITIAL, AMBIGUOUS or NONE. That of a list is
   * the last other appender that it shows. The caller must not change the array.
   */
  public int[] sources() {
    if (sources == null) {
      // Built before the loop: with that inlined in it, the optimising compiler of Java 17 crashes.
      Groups writers = mayBeAmbiguous() ? writersOfVersion() : null;
      int[] all = new int[versions.length];
      for (int op = 0; op < all.length; op++) {
        all[op] = versions[op] < 0 ? NONE : onlySource(op, writers);
      }
      sources = all;
    }
    return sources;
  }

  private int onlySource(int read, @Nullable Groups writers) {
    int version = versions[read];
    int source = readsInitialValue(read) ? INITIAL : NONE;
    if (writers == null) {
      return source == INITIAL ? INITIAL : soleWriter[version];
    }
    for (int i = writers.start(version); i < writers.end(version) && source != AMBIGUOUS; i++) {
      if (writers.item(i) != owner(read)) {
        source = source == NONE ? writers.item(i) : AMBIGUOUS;
      }
    }
    return source;
  }

  /** Returns the candidate sources of an external read in increasing order, INITIAL first. */
  public int[] candidates(int read) {
    IntArrayList found = new IntArrayList();
    if (readsInitialValue(read)) {
      found.add(INITIAL);
    }
    for (int t : writersOfVersion().get(versions[read])) {
      if (t != owner(read)) {
        found.add(t);
      }
    }
    return found.toIntArray();
  }

  /** Returns the reads that have several candidate sources. */
  public int[] ambiguousReads() {
    IntArrayList found = new IntArrayList();
    for (int op = 0; mayBeAmbiguous() && op < versions.length; op++) {
      if (sources()[op] == AMBIGUOUS) {
        found.add(op);
      }
    }
    return found.toIntArray();
  }

  /** Returns the keys that each transaction writes, unless it aborted. */
  public Groups writtenKeys() {
    if (writtenKeys == null) {
      int[] starts = new int[history.size() + 1];
      int[] keys = new int[lastWriteCount];
      for (int t = 0, count = 0; t < history.size(); starts[++t] = count) {
        for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
          if (lastWrites[op]) {
            keys[count++] = history.key(op);
          }
        }
      }
      writtenKeys = new Groups(starts, keys);
    }
    return writtenKeys;
  }

  /** Returns the transactions that write each key and did not abort, in increasing order. */
  public Groups writersOfKey() {
    if (writersOfKey == null) {
      Groups keys = writtenKeys();
      int[] writers = new int[lastWriteCount];
      for (int t = 0; t < history.size(); t++) {
        Arrays.fill(writers, keys.start(t), keys.end(t), t);
      }
      writersOfKey = Groups.of(history.keys().size(), keys.items(), writers, writers.length);
    }
    return writersOfKey;
  }

  /** A last write is listed under its version, and under each absence that this serves. */
  private Groups writersOfVersion() {
    if (writersOfVersion == null) {
      IntArrayList written = new IntArrayList(lastWriteCount);
      IntArrayList writers = new IntArrayList(lastWriteCount);
      for (int op = 0; op < lastWrites.length; op++) {
        if (lastWrites[op]) {
          written.add(history.value(op));
          for (int absence : history.absences().servedBy(history.value(op))) {
            written.add(absence);
          }
          while (writers.size() < written.size()) {
            writers.add(owner(op));
          }
        }
      }
      writersOfVersion =
          Groups.of(soleWriter.length, written.elements(), writers.elements(), written.size());
    }
    return writersOfVersion;
  }

  /** Returns a writer's index in {@link #writersOfKey}, or a negative number if it is none. */
  public int slot(int t, int key) {
    Groups writers = writersOfKey();
    return Arrays.binarySearch(writers.items(), writers.start(key), writers.end(key), t);
  }

  /** Returns an appender's place in {@link #lists}, or the greatest int if no read shows it. */
  public int listPlace(int t, int key) {
    if (listPlaces == null) {
      int[] all = filled(lastWriteCount, Integer.MAX_VALUE);
      for (int list = 0; list < history.keys().size(); list++) {
        for (int place = lists.firstPlace(list); place < lists.firstPlace(list + 1); place++) {
          all[slot(lists.appender(place), list)] = place;
        }
      }
      listPlaces = all;
    }
    int slot = slot(t, key);
    return slot < 0 ? Integer.MAX_VALUE : listPlaces[slot];
  }
}
