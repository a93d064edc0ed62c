package dev.seriate.solver.internal.search.guess;

import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import java.util.Arrays;

/**
 * An order of the nodes with, for each key, its accesses in that order. An access is all that one
 * transaction does to one key: a version wanted, a version written, or both.
 */
final class Arrangement {
  static final int NONE = -1;

  final int[] order;
  final int[] ranks;

  /** A node has the accesses from {@code firstAccess[node]} up to {@code firstAccess[node + 1]}. */
  final int[] firstAccess;

  /** By access. */
  final int[] nodes;

  final int[] keys;
  final int[] wanted;
  final int[] written;
  final int[] slots;

  /** The accesses of each key; an access stands at its slot. */
  final Groups byKey;

  private final NormalForm form;

  Arrangement(NormalForm form, int[] start) {
    this.form = form;
    order = start.clone();
    ranks = Graph.ranks(order);
    firstAccess = new int[order.length + 1];
    nodes = new int[form.readCount() + form.writeCount()];
    keys = new int[nodes.length];
    wanted = new int[nodes.length];
    written = new int[nodes.length];
    slots = new int[nodes.length];
    int[] latest = new int[form.keyCount()];
    int[] starts = new int[form.keyCount() + 1];
    Arrays.fill(latest, NONE);
    Arrays.fill(wanted, NONE);
    Arrays.fill(written, NONE);
    for (int node = 0; node < order.length; node++) {
      firstAccess[node + 1] = firstAccess[node];
      if (node < form.size()) {
        addAccesses(form, node, latest, starts);
      }
    }
    for (int key = 0; key < latest.length; key++) {
      starts[key + 1] += starts[key];
    }
    byKey = new Groups(starts, new int[starts[latest.length]]);
    int[] next = starts.clone();
    for (int node : order) {
      for (int access = firstAccess[node]; access < firstAccess[node + 1]; access++) {
        put(access, next[keys[access]]++);
      }
    }
  }

  private void addAccesses(NormalForm form, int node, int[] latest, int[] counts) {
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      wanted[access(node, form.readKey(read), latest, counts)] = form.readVersion(read);
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      written[access(node, form.writeKey(write), latest, counts)] = form.writeVersion(write);
    }
  }

  private int access(int node, int key, int[] latest, int[] counts) {
    if (latest[key] < firstAccess[node]) {
      latest[key] = firstAccess[node + 1]++;
      nodes[latest[key]] = node;
      keys[latest[key]] = key;
      counts[key + 1]++;
    }
    return latest[key];
  }

  private void put(int access, int slot) {
    byKey.items()[slot] = access;
    slots[access] = slot;
  }

  int rankAt(int slot) {
    return ranks[nodes[byKey.item(slot)]];
  }

  /** Returns the latest access that writes a key before a slot, or NONE. */
  int writeBefore(int key, int slot) {
    for (int at = slot - 1; at >= byKey.start(key); at--) {
      if (written[byKey.item(at)] != NONE) {
        return byKey.item(at);
      }
    }
    return NONE;
  }

  /**
   * Returns the nearest write of what an access wants, within so many slots to one side, or NONE.
   */
  int nearestSource(int access, int step, int most) {
    int key = keys[access];
    int slot = slots[access] + step;
    for (int i = 0;
        i < most && slot >= byKey.start(key) && slot < byKey.end(key);
        i++, slot += step) {
      if (written[byKey.item(slot)] == wanted[access]) {
        return byKey.item(slot);
      }
    }
    return NONE;
  }

  /** Returns the nearer of those to the two sides. */
  int nearestSource(int access, int most) {
    int before = nearestSource(access, -1, most);
    int after = nearestSource(access, 1, most);
    return after == NONE
            || (before != NONE
                && 2 * ranks[nodes[access]] < ranks[nodes[before]] + ranks[nodes[after]])
        ? before
        : after;
  }

  int heldBefore(int key, int slot) {
    int write = writeBefore(key, slot);
    return write == NONE ? form.initialVersion(key) : written[write];
  }

  boolean misses(int access) {
    return wanted[access] != NONE && wanted[access] != heldBefore(keys[access], slots[access]);
  }

  /** Gives a node another rank; those in between shift by one. */
  void move(int node, int target) {
    int step = target > ranks[node] ? 1 : -1;
    for (int rank = ranks[node]; rank != target; rank += step) {
      order[rank] = order[rank + step];
      ranks[order[rank]] = rank;
    }
    order[target] = node;
    ranks[node] = target;
    for (int access = firstAccess[node]; access < firstAccess[node + 1]; access++) {
      int slot = slots[access];
      for (int next = slot + step;
          next >= byKey.start(keys[access])
              && next < byKey.end(keys[access])
              && (rankAt(next) - target) * step < 0;
          next += step) {
        put(byKey.item(next), slot);
        slot = next;
      }
      put(access, slot);
    }
  }
}
