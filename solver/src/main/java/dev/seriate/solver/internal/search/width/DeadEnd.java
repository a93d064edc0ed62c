package dev.seriate.solver.internal.search.width;

import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.prune.Pruner;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds the conflict after a search over states has failed.
 *
 * <p>The search leaves no proof, only the deepest state that it reached, and the cause is usually
 * just before that. So the last few transactions are checked on their own, then twice as many,
 * until they violate.
 */
final class DeadEnd {
  /**
   * The steps allowed for checking one stretch, on top of an amount for each state of the failed
   * search.
   */
  private static final int LEAST_EFFORT = 2_000_000;

  /** How many of the last placements are first tried as the conflict. */
  private static final int FIRST_STRETCH = 16;

  private DeadEnd() {}

  /**
   * Blames a stretch before the deepest state, doubling it until it violates on its own. What the
   * search never reached plays no part.
   *
   * @param states how many it visited; a stretch gets about as much effort
   */
  static Conflict locate(Task task, Prefix exhausted, IntPredicate inPart, long states) {
    NormalForm form = task.form();
    int deepest = exhausted.deepest();
    long effort = task.budget().tuning().of(LEAST_EFFORT) + 4 * StateSearch.STEPS_PER_MOVE * states;
    for (int window = task.budget().tuning().of(FIRST_STRETCH); window < 2 * deepest; window *= 2) {
      Part part =
          Part.closing(
              form.history(),
              blame(form, exhausted.metSince(Math.max(0, deepest - window)).filter(inPart)));
      if (violates(
          Task.aside(NormalForm.of(part.history()), task.level(), task.budget()), effort)) {
        Conflict conflict = Conflict.empty();
        Arrays.stream(part.transactions()).forEach(conflict.transactions()::set);
        Arrays.stream(part.ops()).filter(form.history()::isRead).forEach(conflict.reads()::set);
        return conflict;
      }
    }
    return blame(form, IntStream.range(0, form.size()).filter(inPart));
  }

  private static boolean violates(Task task, long effort) {
    ForcedOrder forced = ForcedOrder.of(task.form(), task.level());
    Pruner pruner = Pruner.of(forced, task.budget());
    return !pruner.prune()
        || new StateSearch(task, forced, pruner.graph(), pruner.order()).exhaust(effort)
            instanceof Outcome.Refuted;
  }

  private static Conflict blame(NormalForm form, IntStream nodes) {
    Conflict conflict = Conflict.empty();
    nodes
        .filter(node -> node < form.size())
        .forEach(
            node -> {
              conflict.transactions().set(form.transaction(node));
              for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
                conflict.reads().set(form.readOp(read));
              }
            });
    return conflict;
  }
}
