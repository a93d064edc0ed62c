package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.LevelOrder;
import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.encodings.internal.normal.ListOrders;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import java.util.Arrays;

/** What the level, C-rule and V-rule demand, given a source for some or all of the reads. */
final class Demands {
  final HistoryIndex index;
  final Recording history;
  final Isolation isolation;
  final Level level;
  final Budget budget;

  /** By operation. A read whose source is open binds nothing. */
  final int[] sources;

  final Arcs arcs;

  /** States the level, the lists and C-rule. */
  Demands(HistoryIndex index, Isolation isolation, Level level, int[] sources, Budget budget) {
    this.index = index;
    this.isolation = isolation;
    this.level = level;
    this.sources = sources;
    this.budget = budget;
    history = index.history();
    arcs = new Arcs(history.size() + index.lists().size());
    if (level.includes(Level.SESSION)) {
      addSessions();
    }
    if (level == Level.STRICT) {
      addTimes();
    }
    addLists();
    for (int op = 0; op < sources.length; op++) {
      if (sources[op] >= 0) {
        arcs.add(shownNode(op), index.owner(op), Arcs.Kind.SHOWS, op);
      }
    }
  }

  /** Adds V-rule and sorts. A cycle that needs less of V-rule reads better, so it ends the work. */
  Arcs.Sorted settle(int[] preferred) {
    budget.check();
    Arcs.Sorted sorted = arcs.sort(preferred);
    if (sorted.isAcyclic() && isolation != Isolation.READ_COMMITTED) {
      new DirectSight(this).state();
      sorted = arcs.sort(preferred);
    }
    if (sorted.isAcyclic() && isolation == Isolation.CAUSAL) {
      Groups sight = arcs.sight();
      boolean complete = new Clocks(this, sight, sorted).state();
      sorted = arcs.sort(preferred);
      while (!complete && sorted.isAcyclic()) {
        complete = !new MissedWrites(this, sight, sorted).state();
        sorted = complete ? sorted : arcs.sort(sorted.order());
      }
    }
    return sorted;
  }

  private void addSessions() {
    int[] latest = HistoryIndex.filled(history.sessions().size(), -1);
    for (int t = 0; t < history.size(); t++) {
      int session = history.session(t);
      if (session >= 0 && history.status(t) != Status.ABORTED) {
        if (latest[session] >= 0) {
          arcs.add(latest[session], t, Arcs.Kind.LEVEL, -1);
        }
        latest[session] = index.isCommitted(t) ? t : latest[session];
      }
    }
  }

  private void addTimes() {
    long[] starts = new long[history.size()];
    long[] ends = new long[history.size()];
    Arrays.setAll(
        starts, t -> history.status(t) == Status.ABORTED ? Long.MIN_VALUE : history.start(t));
    Arrays.setAll(ends, this::bindingEnd);
    LevelOrder.addIntervals(arcs, starts, ends);
  }

  private void addLists() {
    ListOrders lists = index.lists();
    for (int key = 0; key < history.keys().size(); key++) {
      int end = lists.firstPlace(key + 1);
      if (end == lists.firstPlace(key)) {
        continue;
      }
      for (int place = lists.firstPlace(key); place < end; place++) {
        int relay = history.size() + place;
        arcs.add(lists.appender(place), relay, Arcs.Kind.RELAY, -1);
        if (place + 1 < end) {
          arcs.add(relay, relay + 1, Arcs.Kind.RELAY, -1);
          arcs.add(
              lists.appender(place),
              lists.appender(place + 1),
              Arcs.Kind.LIST_ORDER,
              lists.longestRead(key));
        }
      }
      for (int t : index.writersOfKey().get(key)) {
        if (index.listPlace(t, key) >= end) {
          arcs.add(lists.appender(end - 1), t, Arcs.Kind.LIST_ORDER, lists.longestRead(key));
        }
      }
    }
    // Nobody appends between the version that a transaction extends and its own appends.
    for (int op = 0; op < sources.length; op++) {
      if (lists.followsOwnAppend(op) && lists.appender(listEnd(op)) != index.owner(op)) {
        arcs.add(index.owner(op), lists.appender(listEnd(op)), Arcs.Kind.LIST_ORDER, op);
      }
    }
  }

  /** Returns the node that stands for all that a read shows, if its source is not t0. */
  int shownNode(int read) {
    return index.isList(read) ? history.size() + listEnd(read) - 1 : sources[read];
  }

  /** Returns the place after those of the other appenders that a read of a list shows. */
  int listEnd(int read) {
    return index.lists().placeAfter(history.key(read), index.version(read));
  }

  /** Returns whether an operation is an external read with a source, which may be t0. */
  boolean binds(int op) {
    return sources[op] >= Fact.INITIAL;
  }

  long bindingEnd(int t) {
    return index.isCommitted(t) ? history.end(t) : Long.MAX_VALUE;
  }

  boolean inSession(int a, int b) {
    return level.includes(Level.SESSION)
        && a < b
        && history.session(a) >= 0
        && history.session(a) == history.session(b)
        && index.isCommitted(a);
  }

  /** Returns whether the level itself puts one transaction before another. */
  boolean byLevel(int a, int b) {
    return inSession(a, b) || (level == Level.STRICT && bindingEnd(a) < history.start(b));
  }

  /** States V-rule for a read and a writer of its key whom the reader must see. */
  void mustSee(int read, int writer, Arcs.Kind kind, int showing) {
    int source = sources[read];
    if (index.isList(read)) {
      if (index.listPlace(writer, history.key(read)) >= listEnd(read)) {
        arcs.add(writer, Fact.INITIAL, kind, read, showing);
      }
    } else if (source == Fact.INITIAL || (writer != source && !byLevel(writer, source))) {
      arcs.add(writer, source, kind, read, showing);
    }
  }
}
