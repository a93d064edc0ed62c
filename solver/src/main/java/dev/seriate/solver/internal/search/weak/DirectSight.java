package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.encodings.internal.normal.ListOrders;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import java.util.Arrays;

/**
 * States V-rule for the writers that a reader's own reads show and, from read atomic up, for its
 * level predecessors. An arc that others imply is mostly left out.
 */
final class DirectSight {
  private final Demands demands;
  private final HistoryIndex index;
  private final Recording history;
  private final boolean atomic;

  /** For each key, the first read of it by the reader at hand that is still to be bound, or -1. */
  private final int[] upcoming;

  /** For each read, its transaction's next one of that key, or -1. */
  private final int[] nextRead;

  /** For each transaction, the latest reader that was shown it. */
  private final int[] shownTo;

  DirectSight(Demands demands) {
    this.demands = demands;
    index = demands.index;
    history = demands.history;
    atomic = demands.isolation.includes(Isolation.READ_ATOMIC);
    upcoming = HistoryIndex.filled(history.keys().size(), -1);
    nextRead = new int[history.opCount()];
    shownTo = HistoryIndex.filled(history.size(), -1);
  }

  void state() {
    for (int t = 0; t < history.size(); t++) {
      if ((t & 0xFF) == 0) {
        demands.budget.check();
      }
      stateShown(t);
    }
    if (atomic && demands.level.includes(Level.SESSION)) {
      stateSessions();
    }
    if (atomic && demands.level == Level.STRICT) {
      stateTimes();
    }
  }

  private void stateShown(int t) {
    int first = history.firstOp(t);
    int end = history.firstOp(t + 1);
    for (int op = end - 1; op >= first; op--) {
      if (demands.binds(op)) {
        nextRead[op] = upcoming[history.key(op)];
        upcoming[history.key(op)] = op;
      }
    }
    for (int op = first, passed = first; op < end; op++) {
      // No read of a scan is earlier than another.
      for (; !atomic && passed < end && (passed <= op || history.isAtOnce(passed)); passed++) {
        if (demands.binds(passed)) {
          upcoming[history.key(passed)] = nextRead[passed];
        }
      }
      if (!demands.binds(op)) {
        continue;
      }
      // Each read of a key binds the next, so a writer need bind only the first.
      if (nextRead[op] >= 0) {
        bind(nextRead[op], op);
        if (atomic) {
          bind(op, nextRead[op]);
        }
      }
      int key = history.key(op);
      if (index.isList(op)) {
        ListOrders lists = index.lists();
        for (int place = demands.listEnd(op) - 1; place >= lists.firstPlace(key); place--) {
          show(lists.appender(place), op);
        }
      } else if (demands.sources[op] >= 0) {
        show(demands.sources[op], op);
      }
    }
    for (int op = first; op < end; op++) {
      upcoming[history.key(op)] = -1;
    }
  }

  private void bind(int read, int showing) {
    if (demands.sources[showing] >= 0) {
      demands.mustSee(read, demands.sources[showing], Arcs.Kind.SEEN, showing);
    }
  }

  /** Goes through the smaller of the two transactions, as one may load the whole database. */
  private void show(int writer, int showing) {
    int t = index.owner(showing);
    if (shownTo[writer] == t) {
      return;
    }
    shownTo[writer] = t;
    Groups keys = index.writtenKeys();
    if (keys.size(writer) <= 8L * (history.firstOp(t + 1) - history.firstOp(t))) {
      for (int i = keys.start(writer); i < keys.end(writer); i++) {
        if (upcoming[keys.item(i)] >= 0) {
          demands.mustSee(upcoming[keys.item(i)], writer, Arcs.Kind.SEEN, showing);
        }
      }
      return;
    }
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (upcoming[history.key(op)] == op && index.slot(writer, history.key(op)) >= 0) {
        demands.mustSee(op, writer, Arcs.Kind.SEEN, showing);
      }
    }
  }

  /** A session's latest writer of a key follows its other ones. */
  private void stateSessions() {
    int[] sessions = new int[history.size()];
    Arrays.setAll(sessions, t -> index.isCommitted(t) ? history.session(t) : -1);
    int[] latest = HistoryIndex.filled(history.keys().size(), -1);
    for (int t : Groups.ofIndexes(history.sessions().size(), sessions, sessions.length).items()) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        int writer = latest[history.key(op)];
        if (demands.binds(op) && writer >= 0 && sessions[writer] == sessions[t]) {
          demands.mustSee(op, writer, Arcs.Kind.SEEN, -1);
        }
      }
      for (int i = index.writtenKeys().start(t); i < index.writtenKeys().end(t); i++) {
        latest[index.writtenKeys().item(i)] = t;
      }
    }
  }

  /** Of the writers that ended before a reader began, only the last few that overlap matter. */
  private void stateTimes() {
    long[] starts = new long[history.size()];
    long[] ends = new long[history.size()];
    Arrays.setAll(starts, history::start);
    Arrays.setAll(ends, demands::bindingEnd);
    int[] byEnd = Groups.sortedBy(ends);
    int[] ended = new int[index.writersOfKey().items().length];
    int[] next = index.writersOfKey().starts().clone();
    // By the slot of a source: the writers below this index are bound to it already.
    int[] bound = new int[ended.length];
    int done = 0;
    for (int t : Groups.sortedBy(starts)) {
      for (; ends[byEnd[done]] < starts[t]; done++) {
        for (int i = index.writtenKeys().start(byEnd[done]);
            i < index.writtenKeys().end(byEnd[done]);
            i++) {
          ended[next[index.writtenKeys().item(i)]++] = byEnd[done];
        }
      }
      demands.budget.check();
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        int key = history.key(op);
        int source = demands.sources[op];
        int floor = index.writersOfKey().start(key);
        if (source >= 0) {
          int slot = index.slot(source, key);
          floor = Math.max(floor, bound[slot]);
          bound[slot] = next[key];
        } else {
          floor = demands.binds(op) ? Math.max(floor, next[key] - 1) : next[key];
        }
        long latestStart = source >= 0 ? starts[source] : Long.MIN_VALUE;
        for (int i = next[key] - 1; i >= floor && ends[ended[i]] >= latestStart; i--) {
          demands.mustSee(op, ended[i], Arcs.Kind.SEEN, -1);
          latestStart = Math.max(latestStart, starts[ended[i]]);
        }
      }
    }
  }
}
