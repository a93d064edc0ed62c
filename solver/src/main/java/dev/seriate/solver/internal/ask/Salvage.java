package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.core.Cores;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the most of a check that a limit has ended: what is known, and what would help. */
final class Salvage {
  /** Once a stronger level has failed, the search leaves this part of the time to explain that. */
  private static final int RESERVED_PART = 10;

  private static final long MOST_RESERVED_NANOS = 10_000_000_000L;

  private final Settings settings;
  private final Notes notes;
  private final Budget budget;
  private @Nullable NormalForm form;
  private volatile boolean searching;

  Salvage(Settings settings, Notes notes, Budget budget) {
    this.settings = settings;
    this.notes = notes;
    this.budget = budget;
  }

  /** Returns the search's budget, which is the whole one again after {@link #endSearch}. */
  Budget beginSearch(NormalForm searched) {
    form = searched;
    searching = true;
    long reserve =
        Math.max(0, Math.min(MOST_RESERVED_NANOS, budget.remainingNanos() / RESERVED_PART));
    return budget.holdingBack(() -> searching && !notes.failures().isEmpty() ? reserve : 0);
  }

  void endSearch() {
    searching = false;
  }

  /** Returns unknown, unless a stronger level's core turns out to violate the one asked for. */
  Finding after(String reason) {
    List<String> advice = advice(reason);
    endSearch();
    Explanation stronger = strongerViolation();
    if (stronger == null || !settings.level().includes(stronger.core().needs())) {
      return new Finding.GaveUp(settings.engine(), reason, stronger, advice);
    }
    settings.onViolation().run();
    return new Finding.Refuted(
        notes.engine(),
        stronger,
        notes.work(),
        settings.all() ? List.of(new Census.Kind(1, stronger)) : List.of());
  }

  private @Nullable Explanation strongerViolation() {
    for (Map.Entry<Level, Outcome.Refuted> failure : notes.failures().entrySet()) {
      NormalForm whole = Objects.requireNonNull(form);
      try {
        return Explanation.of(
            whole,
            Cores.of(
                whole,
                failure.getValue().conflict(),
                failure.getKey(),
                settings.minimize(),
                budget));
      } catch (LimitReached | OutOfMemoryError e) {
        // The next level's conflict may have come with its certificate, which takes no time.
      }
    }
    return null;
  }

  /** The reason names the remedy for any other limit than time. */
  private List<String> advice(String reason) {
    if (!reason.endsWith(Remedy.MORE_TIME.text())) {
      return List.of();
    }
    List<String> advice = new ArrayList<>();
    if (form != null && searching) {
      if (form.hasAmbiguousReads()) {
        advice.add(
            "Unique values: some reads could have come from several writes. Write each value to a key once, as by storing a version or a transaction id with it.");
      }
      if (!form.history().hasTimes()
          && settings.prune()
          && (settings.engine() == Engine.AUTO || settings.engine() == Engine.LAZY)) {
        advice.add(
            "Times: record when each transaction starts and ends. They guide the search at every level.");
      }
    }
    advice.add(
        form != null && !searching
            ? "More time: the search is over, and only its confirmation is left."
            : "More time: the search was not finished.");
    return List.copyOf(advice);
  }
}
