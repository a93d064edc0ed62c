package dev.seriate.encodings.internal.normal;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The paper's model of a history: at most one external read and one visible write for each key and
 * transaction. Unless it has {@link #defects}, it has the same serial orders as the recording.
 *
 * <p>Its transactions, called nodes to tell them from the recording's, are the committed ones and
 * the unknown ones that a read may have seen, in recorded order. An unknown one has no reads of its
 * own, so placing it last is the same as aborting it.
 *
 * <p>A list becomes a register whose version is its last element. Each transaction that a read
 * shows in the list gets an <em>implied</em> read from the one before it, which fixes that prefix
 * of the version order through C-rule and V-rule alone. If the transaction's own read of the list
 * saw something else, it has both reads, and no order satisfies the two.
 *
 * <p>Where a scan asks of values and misses a key, it reads one of the {@link ShadowKeys}.
 *
 * <p>The index, the nodes, and the reads and writes are each built when first needed, in linear
 * time. Share a form among threads only after that.
 */
public final class NormalForm {

  /** The most writes of shadow keys that a lean form holds. With more, it starts with none. */
  private static final int MOST_SHADOW_WRITES = 1_000_000;

  /** The source t0, which writes every key before any node. */
  public static final int INITIAL = HistoryIndex.INITIAL;

  private final Recording history;
  private final ShadowKeys shadows;
  private @Nullable HistoryIndex index;
  private int @Nullable [] transactions;
  private @Nullable Normalizer accesses;
  private @Nullable Boolean ambiguous;
  private int blindWrites = -1;
  private int[] suggested = {};

  private NormalForm(Recording history, ShadowKeys shadows, @Nullable HistoryIndex index) {
    this.history = history;
    this.shadows = shadows;
    this.index = index;
  }

  /** Returns the normal form of a recording. */
  public static NormalForm of(Recording history) {
    return new NormalForm(history, ShadowKeys.ofAll(history), null);
  }

  /** Returns a form that omits what scans missed by value, if that would take too much memory. */
  public static NormalForm lean(Recording history, Tuning tuning) {
    ShadowKeys all = ShadowKeys.ofAll(history);
    boolean cheap = all.writeCount() <= tuning.of(MOST_SHADOW_WRITES);
    return new NormalForm(history, cheap ? all : new ShadowKeys(history, new BitSet()), null);
  }

  /** Returns whether it lacks reads of absences, so that it may have more serial orders. */
  public boolean omitsMisses() {
    return shadows.omitsAny();
  }

  /** Returns a form with the same nodes that has the reads of more absences, given by index. */
  public NormalForm stating(BitSet absences) {
    return new NormalForm(history, shadows.and(absences), index());
  }

  /** Returns the form in which, of the unknown transactions, exactly these took effect. */
  public static NormalForm assuming(Recording history, int[] transactions) {
    BitSet tookEffect = new BitSet();
    Arrays.stream(transactions).forEach(tookEffect::set);
    return new NormalForm(
        history, ShadowKeys.ofAll(history), new HistoryIndex(history, tookEffect));
  }

  public Recording history() {
    return history;
  }

  /** Returns the index that the form is derived from. */
  public HistoryIndex index() {
    if (index == null) {
      index = HistoryIndex.of(history);
    }
    return index;
  }

  private int[] nodes() {
    return transactions != null ? transactions : findNodes();
  }

  private int[] findNodes() {
    IntArrayList nodes = new IntArrayList(history.size());
    for (int t = 0; t < history.size(); t++) {
      if (index().takesPart(t)) {
        nodes.add(t);
      }
    }
    transactions = nodes.toIntArray();
    return transactions;
  }

  private Normalizer accesses() {
    return accesses != null ? accesses : normalize();
  }

  private Normalizer normalize() {
    accesses = new Normalizer(index(), shadows, nodes());
    return accesses;
  }

  /** Returns the reads that no serial order explains. They are left out of the form. */
  public List<Defect> defects() {
    return index().defects();
  }

  /** Returns the number of nodes. */
  public int size() {
    return nodes().length;
  }

  /** Counts the recording's keys, which keep their numbers, and the shadow keys after them. */
  public int keyCount() {
    return shadows.keyCount();
  }

  public int versionCount() {
    return shadows.versionCount();
  }

  public int keyOf(int version) {
    return shadows.keyOf(version);
  }

  /** Returns the recording's key for a key, which differs only for a shadow. */
  public int recordedKey(int key) {
    return shadows.recordedKey(key);
  }

  public int initialVersion(int key) {
    return shadows.initialVersion(key);
  }

  /** Returns the recording's transaction for a node. */
  public int transaction(int node) {
    return nodes()[node];
  }

  /** Returns the recording's transactions for some nodes. */
  public int[] transactions(int[] nodes) {
    int[] mapped = new int[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      mapped[i] = nodes()[nodes[i]];
    }
    return mapped;
  }

  /** Returns whether a read is one that another transaction's read of a list implies. */
  public boolean isImplied(int read) {
    return history.owner(accesses().reads.ops[read]) != nodes()[accesses().reads.nodes[read]];
  }

  /** Returns a node's write of a key, or -1. */
  public int write(int node, int key) {
    for (int write = firstWrite(node); write < firstWrite(node + 1); write++) {
      if (writeKey(write) == key) {
        return write;
      }
    }
    return -1;
  }

  /** Returns the node for a transaction of the recording, or -1, in logarithmic time. */
  public int node(int transaction) {
    return Math.max(-1, Arrays.binarySearch(nodes(), transaction));
  }

  public boolean isUnknown(int node) {
    return history.status(nodes()[node]) == Status.UNKNOWN;
  }

  public int readCount() {
    return accesses().reads.size;
  }

  /** A node has the reads from {@code firstRead(node)} up to {@code firstRead(node + 1)}. */
  public int firstRead(int node) {
    return accesses().reads.firsts[node];
  }

  public int reader(int read) {
    return accesses().reads.nodes[read];
  }

  public int readKey(int read) {
    return accesses().reads.keys[read];
  }

  public int readVersion(int read) {
    return accesses().reads.versions[read];
  }

  /** Returns the recorded read behind a read. For an implied one, it is another transaction's. */
  public int readOp(int read) {
    return accesses().reads.ops[read];
  }

  public int writeCount() {
    return accesses().writes.size;
  }

  /** A node has the writes from {@code firstWrite(node)} up to {@code firstWrite(node + 1)}. */
  public int firstWrite(int node) {
    return accesses().writes.firsts[node];
  }

  public int writer(int write) {
    return accesses().writes.nodes[write];
  }

  public int writeKey(int write) {
    return accesses().writes.keys[write];
  }

  public int writeVersion(int write) {
    return accesses().writes.versions[write];
  }

  /** Returns the transaction's last recorded write or append to the key. */
  public int writeOp(int write) {
    return accesses().writes.ops[write];
  }

  /** Returns whether a version has several writers, t0 included. */
  public boolean isRepeated(int version) {
    return writersOfVersion().size(version) + (initialVersion(keyOf(version)) == version ? 1 : 0)
        > 1;
  }

  /** Returns whether any read has several candidate sources. The first call takes linear time. */
  public boolean hasAmbiguousReads() {
    if (ambiguous == null) {
      int count = index().mayBeAmbiguous() ? readCount() : 0;
      int read = 0;
      while (read < count && !(isRepeated(readVersion(read)) && sources(read).length > 1)) {
        read++;
      }
      ambiguous = read < count;
    }
    return ambiguous;
  }

  /**
   * Counts the writes whose transaction did not read the key first. The first call takes linear
   * time.
   */
  public int blindWriteCount() {
    if (blindWrites >= 0) {
      return blindWrites;
    }
    int[] lastReader = new int[keyCount()];
    int blind = 0;
    for (int node = 0; node < size(); node++) {
      for (int read = firstRead(node); read < firstRead(node + 1); read++) {
        lastReader[readKey(read)] = node + 1;
      }
      for (int write = firstWrite(node); write < firstWrite(node + 1); write++) {
        blind += lastReader[writeKey(write)] == node + 1 ? 0 : 1;
      }
    }
    blindWrites = blind;
    return blind;
  }

  /** Returns the nodes that write each key, in increasing order. */
  public Groups writersOfKey() {
    return accesses().writersOfKey;
  }

  /** Returns the nodes that write each version, in increasing order. */
  public Groups writersOfVersion() {
    return accesses().writersOfVersion;
  }

  /** Returns whether t0 is among a read's candidate sources. */
  public boolean readsInitialValue(int read) {
    return accesses().reads.versions[read] == initialVersion(accesses().reads.keys[read]);
  }

  /** Returns a read's candidate sources in increasing order: never none, and never the reader. */
  public int[] sources(int read) {
    Groups writers = writersOfVersion();
    int version = readVersion(read);
    int reader = reader(read);
    IntArrayList sources = new IntArrayList(writers.size(version) + 1);
    if (readsInitialValue(read)) {
      sources.add(INITIAL);
    }
    for (int i = writers.start(version); i < writers.end(version); i++) {
      if (writers.item(i) != reader) {
        sources.add(writers.item(i));
      }
    }
    return sources.toIntArray();
  }

  /** Returns the nodes in an order that the user holds to be nearly serial, or none. */
  public int[] suggestedOrder() {
    return suggested;
  }

  /** Sets that order, before any search. It is only ever a guess. */
  public void suggestOrder(int[] nodes) {
    suggested = nodes;
  }
}
