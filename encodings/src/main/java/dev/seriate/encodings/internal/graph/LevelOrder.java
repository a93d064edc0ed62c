package dev.seriate.encodings.internal.graph;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Groups;
import java.util.Arrays;

/** Adds a level's own order to a forced order: sessions, and real time through instants. */
public final class LevelOrder {
  private LevelOrder() {}

  /** A graph that can carry real time through instants, which are nodes with no operations. */
  public interface Timeline {
    /** Returns a new node. */
    int addInstant();

    /** Adds an edge of real time. */
    void addTimeEdge(int from, int to);
  }

  /** Adds the edges of a level. */
  static void add(ForcedOrder forced, Level level) {
    if (level.includes(Level.SESSION)) {
      addSessions(forced);
    }
    if (level == Level.STRICT) {
      NormalForm form = forced.form();
      long[] starts = new long[form.size()];
      long[] ends = new long[form.size()];
      for (int node = 0; node < form.size(); node++) {
        int t = form.transaction(node);
        starts[node] = form.history().start(t);
        ends[node] = form.isUnknown(node) ? Long.MAX_VALUE : form.history().end(t);
      }
      addIntervals(forced, starts, ends);
    }
  }

  private static void addSessions(ForcedOrder forced) {
    NormalForm form = forced.form();
    int[] lastCommitted = new int[form.history().sessions().size()];
    Arrays.fill(lastCommitted, -1);
    for (int node = 0; node < form.size(); node++) {
      int session = form.history().session(form.transaction(node));
      if (session >= 0) {
        if (lastCommitted[session] >= 0) {
          forced.add(lastCommitted[session], node, ForcedOrder.Reason.SESSION, -1);
        }
        if (!form.isUnknown(node)) {
          lastCommitted[session] = node;
        }
      }
    }
  }

  /** Puts a before b whenever {@code ends[a] < starts[b]}. */
  public static void addIntervals(Timeline graph, long[] starts, long[] ends) {
    int[] byEnd = Groups.sortedBy(ends);
    int ended = 0;
    int instant = -1;
    for (int node : Groups.sortedBy(starts)) {
      // One instant serves every start up to the next end.
      if (ends[byEnd[ended]] < starts[node]) {
        int next = graph.addInstant();
        if (instant >= 0) {
          graph.addTimeEdge(instant, next);
        }
        instant = next;
        while (ends[byEnd[ended]] < starts[node]) {
          graph.addTimeEdge(byEnd[ended++], instant);
        }
      }
      if (instant >= 0) {
        graph.addTimeEdge(instant, node);
      }
    }
  }
}
