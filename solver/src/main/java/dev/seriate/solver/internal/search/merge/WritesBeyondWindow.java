package dev.seriate.solver.internal.search.merge;

import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * An index of all writes by key, for the rare read that has no other source in the {@link Window}.
 * It is built when first needed.
 */
final class WritesBeyondWindow {
  private final SessionQueues queues;
  private final Recording history;
  private final int[] starts;

  /** By key: the place and the version of each write. Listed when first needed. */
  private int[] writes = new int[0];

  /** Takes how many writes each key has, at the odd indexes. */
  WritesBeyondWindow(SessionQueues queues, int[] counts) {
    this.queues = queues;
    history = queues.history;
    starts = new int[history.keys().size() + 1];
    for (int key = 0; key + 1 < starts.length; key++) {
      starts[key + 1] = starts[key] + 2 * counts[2 * key + 1];
    }
  }

  private void list() {
    writes = new int[starts[starts.length - 1]];
    int[] next = starts.clone();
    for (int place = 0; place < queues.size(); place++) {
      list(place, queues.members.item(place), next);
    }
  }

  private void list(int place, int t, int[] next) {
    for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
      if (!history.isRead(op)) {
        int at = next[history.key(op)];
        next[history.key(op)] = at + 2;
        writes[at] = place;
        writes[at + 1] = history.value(op);
      }
    }
  }

  /** Returns how unlikely it is that a reader got its version from anyone but a given writer. */
  int weightOfOtherSource(int writer, int reader, int key, int version) {
    if (writes.length == 0) {
      list();
    }
    int readerDepth = queues.depth(queues.session(reader), reader);
    int source = version == history.initialVersion(key) ? queues.size() : Integer.MAX_VALUE;
    IntArrayList others = new IntArrayList();
    for (int at = starts[key], session = 0; at < starts[key + 1]; at += 2) {
      int place = writes[at];
      while (place >= queues.members.end(session)) {
        session++;
      }
      if (place <= queues.heads[session] && place != writer && place != reader) {
        if (writes[at + 1] == version) {
          source = Math.min(source, queues.depth(session, place));
        } else {
          others.add(queues.depth(session, place));
        }
      }
    }
    int most = source == Integer.MAX_VALUE ? queues.size() : 0;
    for (int i = 0; i < others.size() && source < Integer.MAX_VALUE; i++) {
      most = Math.max(most, queues.unlikelihoodOfOutside(readerDepth, others.getInt(i), source));
    }
    return most;
  }
}
