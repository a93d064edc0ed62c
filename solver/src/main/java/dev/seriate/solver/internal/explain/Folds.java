package dev.seriate.solver.internal.explain;

import dev.seriate.history.internal.model.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Sums up the transactions of a large core that get no row in its table. They are grouped by the
 * read that keeps them in the core, such as all the appenders of a list that was read, and each
 * group takes one line.
 */
final class Folds {
  /** The fewest transactions in a group. Fewer are shown as rows, if there is room. */
  private static final int FEWEST = 3;

  private static final int MOST_FOLDS = 6;

  private final Recording core;
  private final Phrases phrases;
  private final BitSet shown;

  /** The values and elements that the rows read. */
  private final BitSet read = new BitSet();

  /** For each version that explains a row's miss by value, the absence that it serves. */
  private final Map<Integer, Integer> absences = new HashMap<>();

  /** The elements that some list has after one of a row, or with none of a row after them. */
  private final BitSet notEarlier = new BitSet();

  private Folds(Recording core, Phrases phrases, BitSet shown) {
    this.core = core;
    this.phrases = phrases;
    this.shown = shown;
  }

  /** Returns the folds. Groups too small to fold are added to those shown, while there is room. */
  static List<Table.Fold> of(Recording core, Phrases phrases, BitSet shown) {
    return new Folds(core, phrases, shown).fold();
  }

  static Table.Fold others(List<Integer> rest) {
    return new Table.Fold(
        "", rest.size() + (rest.size() == 1 ? " other transaction" : " other transactions"), rest);
  }

  private List<Table.Fold> fold() {
    noteReads();
    // A list's group goes by its key, and a register's by the complement of its version.
    Map<Integer, List<Integer>> groups = new LinkedHashMap<>();
    List<Integer> rest = new ArrayList<>();
    for (int t = shown.nextClearBit(0); t < core.size(); t = shown.nextClearBit(t + 1)) {
      int op = reason(t);
      if (op < 0) {
        rest.add(t);
      } else {
        int group =
            core.isList(core.key(op))
                ? core.key(op)
                : ~absences.getOrDefault(core.value(op), core.value(op));
        groups.computeIfAbsent(group, unused -> new ArrayList<>()).add(t);
      }
    }
    List<List<Integer>> largestFirst = new ArrayList<>(groups.values());
    largestFirst.sort(Comparator.comparingInt(group -> -group.size()));
    List<Table.Fold> folds = new ArrayList<>();
    List<Integer> few = new ArrayList<>();
    for (List<Integer> group : largestFirst) {
      if (group.size() >= FEWEST && folds.size() < MOST_FOLDS) {
        folds.add(new Table.Fold("", label(group), List.copyOf(group)));
      } else {
        few.addAll(group);
      }
    }
    rest.addAll(few);
    if (rest.size() < FEWEST || (folds.isEmpty() && core.size() <= 2 * FEWEST)) {
      rest.forEach(shown::set);
    } else {
      folds.add(others(rest.stream().sorted().toList()));
    }
    return List.copyOf(folds);
  }

  private void noteReads() {
    BitSet ofRows = new BitSet();
    int[] ops = shown.stream().flatMap(this::ops).toArray();
    Arrays.stream(ops).filter(op -> !core.isRead(op)).forEach(op -> ofRows.set(core.value(op)));
    for (int op : ops) {
      if (core.readsAbsence(op)) {
        for (int version : core.absences().servers(core.value(op))) {
          read.set(version);
          absences.putIfAbsent(version, core.value(op));
        }
      } else if (core.kind(op) == Recording.READ) {
        read.set(core.value(op));
      } else if (core.kind(op) == Recording.READ_LIST) {
        int[] elements = core.lists().elements(core.value(op));
        boolean past = false;
        for (int element : elements) {
          past |= ofRows.get(element);
          read.set(element);
          if (past) {
            notEarlier.set(element);
          }
        }
      }
    }
  }

  private IntStream ops(int t) {
    return IntStream.range(core.firstOp(t), core.firstOp(t + 1));
  }

  /** Returns a transaction's first write or append that a row reads, or -1. */
  private int reason(int t) {
    return ops(t).filter(op -> !core.isRead(op) && read.get(core.value(op))).findFirst().orElse(-1);
  }

  private String label(List<Integer> group) {
    int op = reason(group.get(0));
    if (absences.containsKey(core.value(op))) {
      return group.size() + " other writers that leave no matching row at " + phrases.key(op);
    } else if (phrases.scanText().isDelete(op)) {
      return group.size() + " other deleters of " + phrases.key(op);
    } else if (!core.isList(core.key(op))) {
      return group.size() + " other writers of " + phrases.access(op);
    }
    boolean earlier = group.stream().noneMatch(t -> notEarlier.get(core.value(reason(t))));
    return group.size() + (earlier ? " earlier" : " other") + " appenders of " + phrases.key(op);
  }
}
