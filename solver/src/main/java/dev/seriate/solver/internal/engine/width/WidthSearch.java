package dev.seriate.solver.internal.engine.width;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.internal.model.Remedy;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A depth-first search over the chain-progress vectors of one part, each visited at most once. */
final class WidthSearch {
  private final Prefix prefix;
  private final List<int[]> chains;
  private final int[] ranks;
  private final Budget budget;
  private final int[] progress;

  /** The states at which the search had a choice. */
  private final Set<IntArrayList> visited = new HashSet<>();

  /**
   * The chain of each placement, and the alternatives not yet tried as pairs of depth and chain.
   */
  private final IntArrayList taken = new IntArrayList();

  private final IntArrayList untried = new IntArrayList();
  private long states;
  private long memoBytes;
  private final long mostBytes;

  WidthSearch(Prefix prefix, List<int[]> chains, int[] ranks, long mostBytes, Budget budget) {
    this.mostBytes = mostBytes;
    this.prefix = prefix;
    this.chains = chains;
    this.ranks = ranks;
    this.budget = budget;
    progress = new int[chains.size()];
  }

  long states() {
    return states;
  }

  /** Extends the prefix by the whole part, or returns false if no order of it is serial. */
  boolean run() {
    int goal = prefix.size() + chains.stream().mapToInt(chain -> chain.length).sum();
    while (prefix.size() < goal) {
      if ((++states & 0x3FF) == 0) {
        budget.report("searching by width, " + states + " states");
      }
      expand();
      if (untried.isEmpty()) {
        return false;
      }
      int chain = untried.popInt();
      for (int depth = untried.popInt(); taken.size() > depth; ) {
        progress[taken.popInt()]--;
        prefix.unplace();
      }
      taken.push(chain);
      prefix.place(chains.get(chain)[progress[chain]++]);
    }
    return true;
  }

  /** Lists the moves from the current state, the most promising last. */
  private void expand() {
    IntArrayList moves = new IntArrayList();
    for (int chain = 0; chain < progress.length; chain++) {
      if (progress[chain] < chains.get(chain).length && prefix.canPlace(head(chain))) {
        if (prefix.isHarmless(head(chain))) {
          moves = IntArrayList.of(chain);
          break;
        }
        moves.add(chain);
      }
    }
    if (moves.size() > 1 && !remember()) {
      return;
    }
    moves.unstableSort((a, b) -> Integer.compare(ranks[head(b)], ranks[head(a)]));
    for (int i = 0; i < moves.size(); i++) {
      untried.push(taken.size());
      untried.push(moves.getInt(i));
    }
  }

  private int head(int chain) {
    return chains.get(chain)[progress[chain]];
  }

  /** Returns false if the state was visited before, when nothing came of it. */
  private boolean remember() {
    int[] awaited = prefix.awaited();
    int[] state = Arrays.copyOf(progress, progress.length + awaited.length);
    System.arraycopy(awaited, 0, state, progress.length, awaited.length);
    if (!visited.add(IntArrayList.wrap(state))) {
      return false;
    }
    memoBytes += 96 + 4L * state.length;
    if (memoBytes > Math.min(mostBytes, Runtime.getRuntime().maxMemory() / 2)) {
      throw new LimitReached(
          "at width "
              + progress.length
              + " the search filled half the heap with "
              + visited.size()
              + " states; "
              + Remedy.OTHER_ENGINE.text("lazy"));
    }
    return true;
  }
}
