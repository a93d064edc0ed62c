package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.encodings.internal.normal.ListOrders;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import java.util.Arrays;

/**
 * Adds the edges of V-rule for the writers that a reader's own reads show and, from read atomic up,
 * for its level predecessors. Most edges that others imply are left out.
 */
final class DirectVisibility {
  private final Constraints constraints;
  private final HistoryIndex index;
  private final Recording history;
  private final boolean atomic;

  /**
   * For each key, the current reader's first read of it that a newly shown writer constrains, or
   * -1.
   */
  private final int[] upcoming;

  /** For each read, its transaction's next one of that key, or -1. */
  private final int[] nextRead;

  /** For each transaction, the latest reader that was shown it. */
  private final int[] shownTo;

  DirectVisibility(Constraints constraints) {
    this.constraints = constraints;
    index = constraints.index;
    history = constraints.history;
    atomic = constraints.isolation.includes(Isolation.READ_ATOMIC);
    upcoming = HistoryIndex.filled(history.keys().size(), -1);
    nextRead = new int[history.opCount()];
    shownTo = HistoryIndex.filled(history.size(), -1);
  }

  void addEdges() {
    for (int t = 0; t < history.size(); t++) {
      if ((t & 0xFF) == 0) {
        constraints.budget.check();
      }
      addForShownWriters(t);
    }
    if (atomic && constraints.level.includes(Level.SESSION)) {
      addForSessions();
    }
    if (atomic && constraints.level == Level.STRICT) {
      addForRealTime();
    }
  }

  private void addForShownWriters(int t) {
    int first = history.firstOp(t);
    int end = history.firstOp(t + 1);
    for (int op = end - 1; op >= first; op--) {
      if (constraints.binds(op)) {
        nextRead[op] = upcoming[history.key(op)];
        upcoming[history.key(op)] = op;
      }
    }
    for (int op = first, passed = first; op < end; op++) {
      // The reads of one scan are simultaneous, so none of them constrains another.
      for (; !atomic && passed < end && (passed <= op || history.isAtOnce(passed)); passed++) {
        if (constraints.binds(passed)) {
          upcoming[history.key(passed)] = nextRead[passed];
        }
      }
      if (!constraints.binds(op)) {
        continue;
      }
      // Each read of a key constrains the next, so a writer needs an edge only for the first.
      if (nextRead[op] >= 0) {
        bind(nextRead[op], op);
        if (atomic) {
          bind(op, nextRead[op]);
        }
      }
      int key = history.key(op);
      if (index.isList(op)) {
        ListOrders lists = index.lists();
        for (int place = constraints.listEnd(op) - 1; place >= lists.firstPlace(key); place--) {
          show(lists.appender(place), op);
        }
      } else if (constraints.sources[op] >= 0) {
        show(constraints.sources[op], op);
      }
    }
    for (int op = first; op < end; op++) {
      upcoming[history.key(op)] = -1;
    }
  }

  private void bind(int read, int showing) {
    if (constraints.sources[showing] >= 0) {
      constraints.mustSee(read, constraints.sources[showing], DependencyGraph.Kind.SEEN, showing);
    }
  }

  /**
   * Constrains the reads of the keys that a shown writer wrote. It walks the smaller of the two
   * transactions, since one of them may load the whole database.
   */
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
          constraints.mustSee(upcoming[keys.item(i)], writer, DependencyGraph.Kind.SEEN, showing);
        }
      }
      return;
    }
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (upcoming[history.key(op)] == op && index.slot(writer, history.key(op)) >= 0) {
        constraints.mustSee(op, writer, DependencyGraph.Kind.SEEN, showing);
      }
    }
  }

  /** Only a session's latest writer of a key needs an edge, since the earlier ones precede it. */
  private void addForSessions() {
    int[] sessions = new int[history.size()];
    Arrays.setAll(sessions, t -> index.isCertain(t) ? history.session(t) : -1);
    int[] latest = HistoryIndex.filled(history.keys().size(), -1);
    for (int t : Groups.ofIndexes(history.sessions().size(), sessions, sessions.length).items()) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        int writer = latest[history.key(op)];
        if (constraints.binds(op) && writer >= 0 && sessions[writer] == sessions[t]) {
          constraints.mustSee(op, writer, DependencyGraph.Kind.SEEN, -1);
        }
      }
      for (int i = index.writtenKeys().start(t);
          index.isCommitted(t) && i < index.writtenKeys().end(t);
          i++) {
        latest[index.writtenKeys().item(i)] = t;
      }
    }
  }

  /** Of the writers that ended before a reader began, only the last few that overlap matter. */
  private void addForRealTime() {
    long[] starts = new long[history.size()];
    long[] ends = new long[history.size()];
    Arrays.setAll(starts, history::start);
    Arrays.setAll(ends, constraints::bindingEnd);
    int[] byEnd = Groups.sortedBy(ends);
    int[] ended = new int[index.writersOfKey().items().length];
    int[] next = index.writersOfKey().starts().clone();
    // By the slot of a source: the writers below this index already have their edge to it.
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
      constraints.budget.check();
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        int key = history.key(op);
        int source = constraints.sources[op];
        int floor = index.writersOfKey().start(key);
        if (source >= 0) {
          int slot = index.slot(source, key);
          floor = Math.max(floor, bound[slot]);
          bound[slot] = next[key];
        } else {
          floor = constraints.binds(op) ? Math.max(floor, next[key] - 1) : next[key];
        }
        long latestStart = source >= 0 ? starts[source] : Long.MIN_VALUE;
        for (int i = next[key] - 1; i >= floor && ends[ended[i]] >= latestStart; i--) {
          constraints.mustSee(op, ended[i], DependencyGraph.Kind.SEEN, -1);
          latestStart = Math.max(latestStart, starts[ended[i]]);
        }
      }
    }
  }
}
