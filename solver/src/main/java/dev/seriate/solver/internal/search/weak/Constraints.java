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

/**
 * Builds the graph of what the level, C-rule and V-rule require, given a source for some or all of
 * the reads.
 */
final class Constraints {
  final HistoryIndex index;
  final Recording history;
  final Isolation isolation;
  final Level level;
  final Budget budget;

  /** The source of each operation. A read that is still ambiguous adds no edge. */
  final int[] sources;

  final DependencyGraph graph;

  /** Adds the edges of the level, of the order of lists and of C-rule. */
  Constraints(HistoryIndex index, Isolation isolation, Level level, int[] sources, Budget budget) {
    this.index = index;
    this.isolation = isolation;
    this.level = level;
    this.sources = sources;
    this.budget = budget;
    history = index.history();
    graph = new DependencyGraph(history.size() + index.lists().size());
    if (level.includes(Level.SESSION)) {
      addSessions();
    }
    if (level == Level.STRICT) {
      addTimes();
    }
    addLists();
    for (int op = 0; op < sources.length; op++) {
      if (sources[op] >= 0) {
        graph.add(shownNode(op), index.owner(op), DependencyGraph.Kind.SHOWS, op);
      }
    }
  }

  /**
   * Adds the edges of V-rule in stages, and sorts after each. It stops at the first stage with a
   * cycle, since the earlier stages give the simpler explanations.
   */
  DependencyGraph.Sorted addVRuleAndSort(int[] preferred) {
    budget.check();
    DependencyGraph.Sorted sorted = graph.sort(preferred);
    if (sorted.isAcyclic() && isolation != Isolation.READ_COMMITTED) {
      new DirectVisibility(this).addEdges();
      sorted = graph.sort(preferred);
    }
    if (sorted.isAcyclic() && isolation == Isolation.CAUSAL) {
      Groups visible = graph.visible();
      boolean complete = new VectorClocks(this, visible, sorted).addEdges();
      sorted = graph.sort(preferred);
      while (!complete && sorted.isAcyclic()) {
        complete = !new MissedWrites(this, visible, sorted).addEdges();
        sorted = complete ? sorted : graph.sort(sorted.order());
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
          graph.add(latest[session], t, DependencyGraph.Kind.LEVEL, -1);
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
    LevelOrder.addIntervals(graph, starts, ends);
  }

  private void addLists() {
    ListOrders lists = index.lists();
    for (int key = 0; key < history.keys().size(); key++) {
      int end = lists.firstPlace(key + 1);
      if (end == lists.firstPlace(key)) {
        continue;
      }
      for (int place = lists.firstPlace(key); place < end; place++) {
        int prefix = history.size() + place;
        graph.add(lists.appender(place), prefix, DependencyGraph.Kind.LIST_PREFIX, -1);
        if (place + 1 < end) {
          graph.add(prefix, prefix + 1, DependencyGraph.Kind.LIST_PREFIX, -1);
          graph.add(
              lists.appender(place),
              lists.appender(place + 1),
              DependencyGraph.Kind.LIST_ORDER,
              lists.longestRead(key));
        }
      }
      for (int t : index.writersOfKey().get(key)) {
        if (index.listPlace(t, key) >= end) {
          graph.add(
              lists.appender(end - 1), t, DependencyGraph.Kind.LIST_ORDER, lists.longestRead(key));
        }
      }
    }
    // Nobody appends between the version that a transaction extends and its own appends.
    for (int op = 0; op < sources.length; op++) {
      if (lists.followsOwnAppend(op) && lists.appender(listEnd(op)) != index.owner(op)) {
        graph.add(
            index.owner(op), lists.appender(listEnd(op)), DependencyGraph.Kind.LIST_ORDER, op);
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

  /** Adds the edge of V-rule for a read and a writer of its key whom the reader must see. */
  void mustSee(int read, int writer, DependencyGraph.Kind kind, int showing) {
    int source = sources[read];
    if (index.isList(read)) {
      if (index.listPlace(writer, history.key(read)) >= listEnd(read)) {
        graph.add(writer, Fact.INITIAL, kind, read, showing);
      }
    } else if (source == Fact.INITIAL || (writer != source && !byLevel(writer, source))) {
      graph.add(writer, source, kind, read, showing);
    }
  }
}
