package dev.seriate.solver;

import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Recording;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** The ids of an order, made into strings only as they are asked for. */
final class Ids extends AbstractList<String> implements RandomAccess {
  private final Value[] ids;

  private Ids(Value[] ids) {
    this.ids = ids;
  }

  /** Keeps no reference to the history, which may be far larger. */
  static List<String> of(Recording history, int[] order) {
    Value[] ids = new Value[order.length];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = history.id(order[i]);
    }
    return new Ids(ids);
  }

  @Override
  public String get(int index) {
    return ids[index].toString();
  }

  @Override
  public int size() {
    return ids.length;
  }
}
