package dev.seriate.solver.internal.search.width;

import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;

/**
 * Goes through the states a layer at a time, and keeps only the most promising of each: those that
 * have served the most reads, and then those nearest to a preferred order. If it never has to drop
 * one, it is as exact as {@link WidthSearch}.
 *
 * <p>The states form a tree of moves, which one {@link Prefix} walks, so none is ever copied.
 */
public final class Beam {
  private final Task task;
  private final ForcedOrder forced;
  private final Prefix prefix;
  private final int[] ranks;
  private final int width;

  /** By state: the one that it came from, and the node then placed. State 0 is the empty one. */
  private final IntArrayList parents = IntArrayList.of(-1);

  private final IntArrayList moves = IntArrayList.of(-1);
  private final LongArrayList scores = LongArrayList.of(0);
  private final IntArrayList path = new IntArrayList();

  /** The state that the prefix is in, and the first of its layer. */
  private int current;

  private int layer;
  private long stepsLeft;
  private boolean dropped;

  /** Prepares to keep so many states of each layer. */
  public Beam(Task task, ForcedOrder forced, Graph graph, int[] preferred, int width) {
    this.task = task;
    this.forced = forced;
    this.width = width;
    prefix = new Prefix(forced, graph);
    ranks = Graph.ranks(preferred);
  }

  /** Goes on for about so many steps. It is spent if it fails after dropping a state. */
  public Outcome advance(long effort) {
    for (stepsLeft = effort; prefix.size() < ranks.length; ) {
      if (stepsLeft <= 0) {
        return Outcome.Open.NOT_YET;
      }
      task.budget().report("searching with a beam of " + width + ", " + prefix.size() + " placed");
      int end = parents.size();
      expand(layer, end);
      if (parents.size() == end) {
        return dropped
            ? Outcome.Open.SPENT
            : credit(
                new Outcome.Refuted(
                    () -> DeadEnd.locate(task, prefix, node -> true, parents.size())));
      }
      keepBest(end);
      layer = end;
      walkTo(parents.getInt(layer));
      prefix.place(moves.getInt(layer));
      current = layer;
    }
    return credit(Outcome.Ordered.of(forced, prefix.order()));
  }

  /** Returns how much of the latest effort it did not use. */
  public long stepsLeft() {
    return stepsLeft;
  }

  private Outcome credit(Outcome outcome) {
    task.notes().credit(Engine.WIDTH);
    task.notes().count("states", parents.size());
    return outcome;
  }

  /** Appends each state that follows from those of a layer, once. */
  private void expand(int first, int end) {
    LongSet seen = new LongOpenHashSet();
    IntArrayList next = new IntArrayList();
    for (int state = first; state < end; state++) {
      walkTo(state);
      next.clear();
      stepsLeft -= prefix.addMoves(next) + (long) StateSearch.STEPS_PER_MOVE * next.size();
      for (int i = 0; i < next.size(); i++) {
        int node = next.getInt(i);
        prefix.place(node);
        if (seen.add(prefix.hash())) {
          parents.add(state);
          moves.add(node);
          scores.add(scores.getLong(state) + ranks[node] - (long) reads(node) * ranks.length);
        }
        prefix.unplace();
      }
    }
  }

  private int reads(int node) {
    NormalForm form = prefix.form();
    return node < form.size() ? form.firstRead(node + 1) - form.firstRead(node) : 0;
  }

  /** The order of those kept stays that of the tree, which keeps the walks between them short. */
  private void keepBest(int first) {
    if (parents.size() - first <= width) {
      return;
    }
    dropped = true;
    int[] byScore = Groups.sortedBy(Arrays.copyOfRange(scores.elements(), first, scores.size()));
    Arrays.sort(byScore, 0, width);
    for (int i = 0; i < width; i++) {
      parents.set(first + i, parents.getInt(first + byScore[i]));
      moves.set(first + i, moves.getInt(first + byScore[i]));
      scores.set(first + i, scores.getLong(first + byScore[i]));
    }
    parents.size(first + width);
    moves.size(first + width);
    scores.size(first + width);
  }

  /** Goes to another state of the same layer, by way of their common ancestor. */
  private void walkTo(int state) {
    for (int to = state; to != current; to = parents.getInt(to)) {
      prefix.unplace();
      current = parents.getInt(current);
      path.push(moves.getInt(to));
      stepsLeft -= StateSearch.STEPS_PER_MOVE;
    }
    while (!path.isEmpty()) {
      prefix.place(path.popInt());
    }
    current = state;
  }
}
