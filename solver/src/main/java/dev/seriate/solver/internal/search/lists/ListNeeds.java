package dev.seriate.solver.internal.search.lists;

import dev.seriate.history.Status;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;

/**
 * Which state of its list each operation needs. A <em>state</em> is a list that some read shows, or
 * after those a key's empty list. Appends that no read shows leave their key in its last state.
 */
final class ListNeeds {
  static final int NONE = -1;

  /** By operation: what a read sees before its own appends, or what a first append extends. */
  final int[] needs;

  /** By state: how many reads need it. */
  final int[] readers;

  private final Recording history;
  private final ListValues lists;

  /** By version: the list that it ends, if a read shows it. */
  private final int[] endedBy;

  /** By key: its longest list, and how many appends the latest transaction with any has made. */
  private final int[] longest;

  private final int[] appender;
  private final int[] appends;

  ListNeeds(Recording history) {
    this.history = history;
    lists = history.lists();
    int keys = history.keys().size();
    needs = new int[history.opCount()];
    readers = new int[lists.size() + keys];
    endedBy = new int[history.versions().size()];
    longest = new int[keys];
    appender = new int[keys];
    appends = new int[keys];
    for (int key = 0; key < keys; key++) {
      longest[key] = history.initialList(key);
      appender[key] = -1;
    }
    for (int t = 0; t < history.size(); t++) {
      if (history.status(t) == Status.COMMITTED) {
        show(t);
      }
    }
    for (int t = 0; t < history.size(); t++) {
      findNeeds(t);
    }
  }

  private void show(int t) {
    for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
      int list = history.kind(op) == Recording.READ_LIST ? history.value(op) : ListValues.EMPTY;
      if (lists.length(list) > lists.length(longest[history.key(op)])) {
        longest[history.key(op)] = list;
      }
      for (;
          list != ListValues.EMPTY && endedBy[lists.last(list)] == ListValues.EMPTY;
          list = lists.parent(list)) {
        endedBy[lists.last(list)] = list;
      }
      // If two reads put an element in different places, one needs a state that never comes.
      needs[op] = list == ListValues.EMPTY || endedBy[lists.last(list)] == list ? NONE : list;
    }
  }

  private void findNeeds(int t) {
    boolean readsBind = history.status(t) == Status.COMMITTED;
    for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
      int key = history.key(op);
      int own = appender[key] == t ? appends[key] : 0;
      needs[op] = readsBind ? needs[op] : NONE;
      if (history.kind(op) == Recording.APPEND) {
        int list = endedBy[history.value(op)];
        if (own == 0) {
          needs[op] = state(key, list == ListValues.EMPTY ? longest[key] : lists.parent(list));
        }
        appender[key] = t;
        appends[key] = own + 1;
      } else if (readsBind && history.kind(op) == Recording.READ_LIST && needs[op] == NONE) {
        int list = history.value(op);
        for (; own > 0 && list != ListValues.EMPTY; own--) {
          list = lists.parent(list);
        }
        needs[op] = state(key, list);
        readers[needs[op]]++;
      }
    }
  }

  int state(int key, int list) {
    return list == ListValues.EMPTY ? lists.size() + key : list;
  }

  /** Returns the state that an append leaves, or NONE if no read shows it. */
  int after(int op) {
    int list = history.kind(op) == Recording.APPEND ? endedBy[history.value(op)] : ListValues.EMPTY;
    return list == ListValues.EMPTY ? NONE : list;
  }

  /** Returns whether a transaction committed, or is unknown and shown by a read. */
  boolean tookEffect(int t) {
    for (int op = history.firstOp(t);
        history.status(t) == Status.UNKNOWN && op < history.firstOp(t + 1);
        op++) {
      if (after(op) != NONE) {
        return true;
      }
    }
    return history.status(t) == Status.COMMITTED;
  }
}
