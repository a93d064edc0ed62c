package dev.seriate.solver.internal.ask;

import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.TransactionIds;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** The ids of an order, made into strings only as they are asked for. */
final class Ids extends AbstractList<String> implements RandomAccess {
  private final TransactionIds ids;
  private final int[] order;

  private Ids(TransactionIds ids, int[] order) {
    this.ids = ids;
    this.order = order;
  }

  /** Keeps no reference to the history, which may be far larger. */
  static List<String> of(Recording history, int[] order) {
    return new Ids(history.ids(), order);
  }

  @Override
  public String get(int index) {
    return ids.get(order[index]).toString();
  }

  @Override
  public int size() {
    return order.length;
  }
}
