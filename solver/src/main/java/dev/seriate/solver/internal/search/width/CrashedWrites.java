package dev.seriate.solver.internal.search.width;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;

/**
 * The writes and swaps of a register whose outcome is unknown. They are open for ever, so they are
 * kept out of the width: equal ones form a class, and a state only counts how many of each class it
 * has used.
 */
final class CrashedWrites {
  private final Register register;

  /** The members of each class, by their start. */
  private final List<IntList> classes = new ArrayList<>();

  private final Int2ObjectMap<IntList> classesLeaving = new Int2ObjectOpenHashMap<>();

  CrashedWrites(Register register, int[] byStart) {
    this.register = register;
    Long2IntMap numbers = new Long2IntOpenHashMap();
    for (int t : byStart) {
      int leaves = register.leaves()[t];
      if (!register.isCommitted(t) && leaves != Register.ANY && leaves != register.needs()[t]) {
        int number =
            numbers.computeIfAbsent(
                (long) register.needs()[t] << 32 | leaves, (long none) -> classes.size());
        if (number == classes.size()) {
          classes.add(new IntArrayList());
          classesLeaving.computeIfAbsent(leaves, none -> new IntArrayList()).add(number);
        }
        classes.get(number).add(t);
      }
    }
  }

  int size() {
    return classes.size();
  }

  /** Returns the first member of a class that is not used yet. */
  int next(int kind, int[] used) {
    return classes.get(kind).getInt(used[kind]);
  }

  /**
   * Returns the classes that can be used now, as the first of a chain that leaves a wanted version.
   *
   * @param wanted it grows by the versions that such chains pass through
   */
  IntList leadingTo(IntList wanted, int held, int[] used, long now) {
    IntList first = new IntArrayList(0);
    for (int i = 0; i < wanted.size(); i++) {
      for (int kind : classesLeaving.getOrDefault(wanted.getInt(i), IntList.of())) {
        if (used[kind] < classes.get(kind).size()
            && register.history().start(next(kind, used)) <= now) {
          int needs = register.needs()[next(kind, used)];
          if (needs == held || needs == Register.ANY) {
            first.add(kind);
          } else if (!wanted.contains(needs)) {
            wanted.add(needs);
          }
        }
      }
    }
    return first;
  }
}
