package dev.seriate.solver.internal.core;

import dev.seriate.history.internal.model.Recording;

/** Steps left for a search on the side. A step is about one operation or list element handled. */
public final class Effort {
  /** What setting up a decision costs, however small the history. */
  private static final int SETTING_UP = 500;

  /** A list's elements are copied, but most of them take no further part. */
  private static final int ELEMENTS_PER_STEP = 8;

  private long left;

  public Effort(long steps) {
    left = steps;
  }

  public boolean isSpent() {
    return left <= 0;
  }

  public void spend(long steps) {
    left -= steps;
  }

  /** Returns what it costs to copy a history and decide it without a search. */
  public static long of(Recording history) {
    long elements = 0;
    for (int op = 0; op < history.opCount(); op++) {
      elements +=
          history.kind(op) == Recording.READ_LIST ? history.lists().length(history.value(op)) : 0;
    }
    return SETTING_UP + history.size() + history.opCount() + elements / ELEMENTS_PER_STEP;
  }
}
