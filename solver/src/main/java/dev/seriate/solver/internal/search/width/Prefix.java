package dev.seriate.solver.internal.search.width;

import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The transactions placed so far, and what the keys then hold: a state of the search.
 *
 * <p>Two states have the same future if they have placed the same transactions and hold the same
 * versions, counting only those that an unplaced read awaits. With unique values the first implies
 * the second, which gives the paper's bound.
 */
final class Prefix {
  private final NormalForm form;
  private final Groups successors;
  private final int[] unplacedPredecessors;
  private final int[] held;

  /** Counts over the unplaced transactions, by version and by key. */
  private final int[] readers;

  private final int[] writers;
  private final int[] writersOfKey;

  /** For each placed write, the version that it replaced. */
  private final int[] replaced;

  /** The unplaced nodes whose predecessors are placed, and where each stands among them. */
  private final int[] ready;

  private final int[] places;
  private int readyCount;

  /** For each node, one more than the greatest size at which it was asked to go next. */
  private final int[] lastReady;

  /**
   * For each version, one more than the greatest size at which it kept a writer waiting, because it
   * had unplaced readers and nobody would write it again.
   */
  private final int[] lastInTheWay;

  private final int[] order;
  private int size;
  private final long[] nodeHashes;
  private long hash;

  Prefix(ForcedOrder forced, Graph graph) {
    form = forced.form();
    int nodes = graph.nodeCount();
    Groups outgoing = graph.outgoing();
    int[] targets = graph.targets();
    successors =
        new Groups(
            outgoing.starts(), Arrays.stream(outgoing.items()).map(arc -> targets[arc]).toArray());
    unplacedPredecessors = new int[nodes];
    ready = new int[nodes];
    places = new int[nodes];
    lastReady = new int[nodes];
    order = new int[nodes];
    nodeHashes = new long[nodes];
    for (int node = 0; node < nodes; node++) {
      unplacedPredecessors[node] = graph.firstArc(node + 1) - graph.firstArc(node);
      if (unplacedPredecessors[node] == 0) {
        addReady(node);
      }
      nodeHashes[node] = identity(forced.level(), node);
    }
    held = IntStream.range(0, form.keyCount()).map(form::initialVersion).toArray();
    readers = new int[form.versionCount()];
    lastInTheWay = new int[readers.length];
    writers = IntStream.range(0, readers.length).map(form.writersOfVersion()::size).toArray();
    writersOfKey = IntStream.range(0, held.length).map(form.writersOfKey()::size).toArray();
    replaced = new int[form.writeCount()];
    IntStream.range(0, form.readCount()).forEach(read -> readers[form.readVersion(read)]++);
  }

  /** Transactions with equal operations, which the level does not order, are interchangeable. */
  private long identity(Level level, int node) {
    if (node >= form.size() || level != Level.SERIALIZABLE) {
      return HashCommon.murmurHash3(~(long) node);
    }
    long sum = 1;
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      sum += hashOf(form.readVersion(read));
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      sum += HashCommon.murmurHash3(hashOf(form.writeVersion(write)));
    }
    return HashCommon.murmurHash3(sum);
  }

  private static long hashOf(int version) {
    return HashCommon.murmurHash3(version + 1L);
  }

  NormalForm form() {
    return form;
  }

  int size() {
    return size;
  }

  int[] order() {
    return Arrays.copyOf(order, size);
  }

  /** Returns a number that states with the same future share. A clash cannot pass the kernel. */
  long hash() {
    return hash;
  }

  boolean isReady(int node) {
    return unplacedPredecessors[node] == 0;
  }

  /**
   * Returns whether a ready node reads what is held, and replaces no awaited version that nobody
   * will write again.
   */
  boolean canPlace(int node) {
    lastReady[node] = Math.max(lastReady[node], size + 1);
    if (node >= form.size()) {
      return true;
    }
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      if (held[form.readKey(read)] != form.readVersion(read)) {
        return false;
      }
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      int old = held[form.writeKey(write)];
      if (writers[old] == 0 && hasOtherReaders(old, node)) {
        lastInTheWay[old] = Math.max(lastInTheWay[old], size + 1);
        return false;
      }
    }
    return true;
  }

  /**
   * Adds the ready nodes that are worth placing next: one alone if it is {@link #isSafeNext safe}.
   *
   * @return how many were looked at
   */
  int addMoves(IntArrayList moves) {
    int before = moves.size();
    for (int i = 0; i < readyCount; i++) {
      if (canPlace(ready[i])) {
        if (isSafeNext(ready[i])) {
          moves.size(before);
          moves.add(ready[i]);
          return i + 1;
        }
        moves.add(ready[i]);
      }
    }
    return readyCount;
  }

  /**
   * Returns whether a placeable node can go next without loss: if any serial order continues this
   * prefix, one continues it with this node. The search then need not branch.
   *
   * <p>That holds if it replaces no awaited version, and for each key that it writes, no other
   * writer can come between it and its readers. None can if it has no readers, if it is the key's
   * last unplaced writer, or if it reads a version that nobody will write again, which every other
   * writer must then follow.
   */
  boolean isSafeNext(int node) {
    for (int write = node < form.size() ? form.firstWrite(node) : 0;
        node < form.size() && write < form.firstWrite(node + 1);
        write++) {
      int key = form.writeKey(write);
      int old = held[key];
      boolean isolated =
          readers[form.writeVersion(write)] == 0
              || writersOfKey[key] == 1
              || (readers[old] > 0 && writers[old] == 0);
      if (!isolated || hasOtherReaders(old, node)) {
        return false;
      }
    }
    return true;
  }

  private boolean hasOtherReaders(int version, int node) {
    int others = readers[version];
    for (int read = form.firstRead(node); others == 1 && read < form.firstRead(node + 1); read++) {
      others -= form.readVersion(read) == version ? 1 : 0;
    }
    return others > 0;
  }

  void place(int node) {
    order[size++] = node;
    removeReady(node);
    for (int i = successors.start(node); i < successors.end(node); i++) {
      if (--unplacedPredecessors[successors.item(i)] == 0) {
        addReady(successors.item(i));
      }
    }
    count(node, -1);
  }

  /** Takes back the latest placement, and returns its node. */
  int unplace() {
    int node = order[--size];
    for (int i = successors.start(node); i < successors.end(node); i++) {
      if (unplacedPredecessors[successors.item(i)]++ == 0) {
        removeReady(successors.item(i));
      }
    }
    addReady(node);
    count(node, 1);
    return node;
  }

  private void addReady(int node) {
    places[node] = readyCount;
    ready[readyCount++] = node;
  }

  private void removeReady(int node) {
    int last = ready[--readyCount];
    ready[places[node]] = last;
    places[last] = places[node];
  }

  private void count(int node, int change) {
    hash -= change * nodeHashes[node];
    if (node >= form.size()) {
      return;
    }
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      int version = form.readVersion(read);
      readers[version] += change;
      if (readers[version] == (change < 0 ? 0 : 1) && held[form.readKey(read)] == version) {
        hash += change * hashOf(version);
      }
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      int key = form.writeKey(write);
      hash -= awaited(held[key]);
      replaced[write] = change < 0 ? held[key] : replaced[write];
      held[key] = change < 0 ? form.writeVersion(write) : replaced[write];
      hash += awaited(held[key]);
      writers[form.writeVersion(write)] += change;
      writersOfKey[key] += change;
    }
  }

  private long awaited(int version) {
    return readers[version] > 0 ? hashOf(version) : 0;
  }

  /** Returns the nodes that were ready, or were waited for, while at least so many were placed. */
  IntStream metSince(int depth) {
    return IntStream.concat(
        IntStream.range(0, lastReady.length).filter(node -> lastReady[node] > depth),
        IntStream.range(0, form.readCount())
            .filter(read -> lastInTheWay[form.readVersion(read)] > depth)
            .map(form::reader));
  }

  /** Returns how many were placed at most. */
  int deepest() {
    return Arrays.stream(lastReady).max().orElse(1) - 1;
  }
}
