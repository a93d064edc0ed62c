package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.search.lists.ListSchedule;
import dev.seriate.solver.internal.search.merge.SessionMerge;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The guesses that are tried first. Most histories are valid, and for them one is all the work. */
public final class Shortcuts {
  /** Fewer are decided at once anyway. */
  private static final int LEAST_NODES = 500;

  private Shortcuts() {}

  /** A guess, which the kernel has yet to see; null if it has none. */
  private interface Guess {
    int @Nullable [] order(Recording history, Budget budget);
  }

  private static final List<Map.Entry<String, Guess>> ALL =
      List.of(
          Map.entry("as listed", Shortcuts::asListed),
          Map.entry("lists in turn", Shortcuts::listsInTurn),
          Map.entry("merged sessions", SessionMerge::of));

  /**
   * Returns an order that the kernel has found to be serial at the strictest level, and so valid at
   * every isolation; or null. A weaker level would do, but the engine would say that one above
   * fails.
   */
  public static int @Nullable [] order(Recording history, Budget budget) {
    for (int i = 0; i < ALL.size() && history.committed() >= budget.tuning().of(LEAST_NODES); i++) {
      budget.report("trying the order " + ALL.get(i).getKey());
      int[] order = ALL.get(i).getValue().order(history, budget);
      if (order != null
          && Kernel.checkWitness(
                  history, Isolation.SERIALIZABLE, strictest(history), Witness.of(order))
              .isEmpty()) {
        return order;
      }
    }
    return null;
  }

  private static int[] asListed(Recording history, Budget unused) {
    int[] order = new int[history.committed()];
    for (int t = 0, next = 0; t < history.size(); t++) {
      if (history.status(t) == Status.COMMITTED) {
        order[next++] = t;
      }
    }
    return order;
  }

  private static int @Nullable [] listsInTurn(Recording history, Budget budget) {
    return ListSchedule.suits(history, budget.tuning())
        ? ListSchedule.serial(history, strictest(history), budget).order()
        : null;
  }

  private static Level strictest(Recording history) {
    return history.hasTimes() ? Level.STRICT : Level.SESSION;
  }
}
