package dev.seriate.solver.internal.engine.width;

import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The transactions placed so far, and what the keys then hold.
 *
 * <p>No placement destroys a version that an unplaced read needs and nobody will write again. So a
 * version with one writer is held, for its readers, exactly when that writer is placed: the set of
 * placed transactions says it all. A repeated version may or may not be held, depending on the
 * order, so those that are held and still awaited are part of the state.
 */
final class Prefix {
  private final NormalForm form;
  private final Groups outgoing;
  private final int[] targets;
  private final int[] unplacedPredecessors;
  private final int[] held;

  /** Counts over the unplaced transactions, by version and by key. */
  private final int[] readers;

  private final int[] writers;
  private final int[] writersOfKey;

  /** For each placed write, the version that it replaced. */
  private final int[] replaced;

  private final IntSet awaited = new IntLinkedOpenHashSet();
  private final IntArrayList order = new IntArrayList();

  Prefix(NormalForm form, Graph graph) {
    this.form = form;
    outgoing = graph.outgoing();
    targets = graph.targets();
    unplacedPredecessors =
        IntStream.range(0, graph.nodeCount())
            .map(node -> graph.firstArc(node + 1) - graph.firstArc(node))
            .toArray();
    held = IntStream.range(0, form.keyCount()).map(form.history()::initialVersion).toArray();
    readers = new int[form.history().versions().size()];
    writers = IntStream.range(0, readers.length).map(form.writersOfVersion()::size).toArray();
    writersOfKey = IntStream.range(0, held.length).map(form.writersOfKey()::size).toArray();
    replaced = new int[form.writeCount()];
    IntStream.range(0, form.readCount()).forEach(read -> readers[form.readVersion(read)]++);
    Arrays.stream(held).forEach(this::track);
  }

  int size() {
    return order.size();
  }

  int[] order() {
    return order.toIntArray();
  }

  /** Returns the repeated versions that are held and have unplaced readers, sorted. */
  int[] awaited() {
    int[] versions = awaited.toIntArray();
    Arrays.sort(versions);
    return versions;
  }

  boolean canPlace(int node) {
    if (unplacedPredecessors[node] > 0 || node >= form.size()) {
      return unplacedPredecessors[node] == 0;
    }
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      if (held[form.readKey(read)] != form.readVersion(read)) {
        return false;
      }
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      int old = held[form.writeKey(write)];
      if (writers[old] == 0 && hasOtherReaders(old, node)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns whether a placeable node can go next in some serial order, if there is any. Moving it
   * up harms nobody if it replaces no awaited version, and no other writer can then come between it
   * and its readers: it has none, it is the key's last writer, or it read a version that any such
   * writer would have destroyed for good.
   */
  boolean isHarmless(int node) {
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
    order.push(node);
    count(node, -1);
  }

  /** Takes back the latest placement, and returns its node. */
  int unplace() {
    int node = order.popInt();
    count(node, 1);
    return node;
  }

  private void count(int node, int change) {
    for (int i = outgoing.start(node); i < outgoing.end(node); i++) {
      unplacedPredecessors[targets[outgoing.item(i)]] += change;
    }
    if (node >= form.size()) {
      return;
    }
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      readers[form.readVersion(read)] += change;
      track(form.readVersion(read));
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      int key = form.writeKey(write);
      replaced[write] = change < 0 ? held[key] : replaced[write];
      held[key] = change < 0 ? form.writeVersion(write) : replaced[write];
      writers[form.writeVersion(write)] += change;
      writersOfKey[key] += change;
      track(replaced[write]);
      track(form.writeVersion(write));
    }
  }

  private void track(int version) {
    if (form.isRepeated(version)
        && readers[version] > 0
        && held[form.history().versions().key(version)] == version) {
      awaited.add(version);
    } else {
      awaited.remove(version);
    }
  }
}
