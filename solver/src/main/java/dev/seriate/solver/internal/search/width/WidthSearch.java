package dev.seriate.solver.internal.search.width;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;

/** A depth-first search over the chain-progress vectors of one part, each visited at most once. */
final class WidthSearch {
  private final Prefix prefix;
  private final List<int[]> chains;
  private final int[] ranks;
  private final int goal;
  private final int[] progress;

  /** The states at which the search had a choice. */
  private final LongSet visited = new LongOpenHashSet();

  /**
   * The chain of each placement, and the alternatives not yet tried as pairs of depth and chain.
   */
  private final IntArrayList taken = new IntArrayList();

  private final IntArrayList untried = new IntArrayList();

  WidthSearch(Prefix prefix, List<int[]> chains, int[] ranks) {
    this.prefix = prefix;
    this.chains = chains;
    this.ranks = ranks;
    progress = new int[chains.size()];
    goal = prefix.size() + chains.stream().mapToInt(chain -> chain.length).sum();
  }

  int width() {
    return progress.length;
  }

  int remembered() {
    return visited.size();
  }

  /** Returns whether the whole part is placed. */
  boolean isDone() {
    return prefix.size() == goal;
  }

  /** Goes to the next state, or returns false if no order of the part is serial. */
  boolean step() {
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
    return true;
  }

  /** Lists the moves from the current state, the most promising last. */
  private void expand() {
    IntArrayList moves = new IntArrayList();
    for (int chain = 0; chain < progress.length; chain++) {
      if (progress[chain] < chains.get(chain).length
          && prefix.isReady(head(chain))
          && prefix.canPlace(head(chain))) {
        if (prefix.isSafeNext(head(chain))) {
          moves = IntArrayList.of(chain);
          break;
        }
        moves.add(chain);
      }
    }
    if (moves.size() > 1 && !visited.add(prefix.hash())) {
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
}
