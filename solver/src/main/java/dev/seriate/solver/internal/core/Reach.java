package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.solver.internal.search.Isolations;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How far down the isolations a core's violation reaches, at the level asked for.
 *
 * @param breaks the weakest isolation that it is confirmed to violate
 * @param isExact whether the one below that, if there is one, is confirmed to allow it
 */
public record Reach(Isolation breaks, boolean isExact, Level level) {
  /** The plainest argument takes time cubic in the transactions. */
  private static final int ARGUMENT_NODES = 300;

  /** Nor, above this, at the isolations that double its transactions. */
  private static final int SPLIT_STEPS = 200_000;

  /** Returns the strongest isolation that allows the core, if one is known to. */
  public Optional<Isolation> allowedBy() {
    return isExact ? Optional.ofNullable(below(breaks)) : Optional.empty();
  }

  static @Nullable Isolation below(Isolation isolation) {
    return Arrays.stream(Isolation.values())
        .filter(other -> !other.includes(isolation))
        .max(Comparator.naturalOrder())
        .orElse(null);
  }

  /** Steps down while the kernel confirms a violation. A large core is not worth the time. */
  static Reach of(Suspect suspect, Level level, Budget budget) {
    Recording core = suspect.history();
    NormalForm form = NormalForm.of(core);
    Isolation breaks = suspect.isolation();
    boolean large =
        Candidate.of(suspect, new BitSet()).argued() > budget.tuning().of(ARGUMENT_NODES)
            || Effort.of(core) > budget.tuning().of(SPLIT_STEPS);
    try {
      for (Isolation next = below(breaks); next != null; next = below(breaks)) {
        Outcome outcome =
            large
                ? Outcome.Open.SPENT
                : Isolations.by(Portfolio.inRounds(false, 1), next)
                    .decideAny(Task.aside(form, level, budget));
        if (outcome instanceof Outcome.Ordered ordered) {
          Kernel.require(core, next, level, ordered.witness(), "the core's order at " + next);
        }
        if (!(outcome instanceof Outcome.Refuted refuted)) {
          return new Reach(breaks, outcome instanceof Outcome.Ordered, level);
        }
        Certifier.certifyPlainly(
            core, Suspect.close(core, refuted.conflict(), next, level), budget);
        breaks = next;
      }
      return new Reach(breaks, true, level);
    } catch (LimitReached e) {
      return new Reach(breaks, false, level);
    }
  }
}
