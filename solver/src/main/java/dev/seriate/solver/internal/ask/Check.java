package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.core.Certifier;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.core.Cores;
import dev.seriate.solver.internal.core.Suspect;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.search.Search;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes one question about a history through the search and the gate. */
public final class Check {
  /** Once a stronger level has failed, the search leaves one part in so many to explain that. */
  private static final int RESERVED_PART = 10;

  private static final long MOST_RESERVED_NANOS = 10_000_000_000L;

  /** Beside a yes, a stronger level's failure of more transactions needs a certificate already. */
  private static final int FEW_TRANSACTIONS = 500;

  private final Question question;
  private final Settings settings;
  private final Budget budget;
  private final Search search;
  private volatile boolean searching = true;

  private Check(Recording history, Question question, Settings settings) {
    this.question = question;
    this.settings = settings;
    budget = settings.budget();
    long reserve =
        Math.max(0, Math.min(MOST_RESERVED_NANOS, budget.remainingNanos() / RESERVED_PART));
    search =
        Search.of(
            history,
            question,
            settings.portfolio,
            settings.prune,
            budget.holdingBack(() -> isSavingTime() ? reserve : 0));
  }

  private boolean isSavingTime() {
    return searching && !search.notes().failures().isEmpty();
  }

  /**
   * Answers a question. A limit gives an unknown.
   *
   * @throws IllegalStateException if the kernel rejects what the search found
   */
  public static Answer of(Recording history, Question question, Settings settings) {
    history.requireCheckable(question.level());
    Engine engine = settings.portfolio.engine();
    if (question.isWeak() && engine != Engine.AUTO && engine != Engine.LAZY) {
      throw new IllegalArgumentException(
          "the "
              + engine
              + " engine decides prefix, snapshot and serializable; for "
              + question.name()
              + ", "
              + Remedy.OTHER_ENGINE.text("auto"));
    }
    OrderTrial trial = settings.orderBy == null ? null : new OrderTrial(history, settings.orderBy);
    return new Check(history, question, settings).answer(trial).withOrderBy(trial);
  }

  private Answer answer(@Nullable OrderTrial trial) {
    String lead = "";
    try {
      Confirmed given = trial == null ? null : trial.run(search, question);
      Outcome outcome =
          given != null ? new Outcome.Ordered(given.witness(), given) : search.decide(question);
      searching = false;
      if (outcome instanceof Outcome.Ordered ordered) {
        return Answer.yes(search.recorded(), question, search.notes(), ordered, strongerFailure());
      } else if (outcome instanceof Outcome.Refuted refuted) {
        lead =
            "the "
                + search.notes().engine()
                + " engine suspects a violation, but before that could be confirmed ";
        return violation(
            search,
            question,
            Suspect.close(search.history(), refuted.conflict(), question),
            settings,
            budget);
      }
      throw new LimitReached("no way to decide it is left");
    } catch (LimitReached | OutOfMemoryError e) {
      search.abandon();
      return afterLimit(lead, LimitReached.of(e));
    }
  }

  /** Shrinks and explains a violation, and looks for other kinds if the settings say so. */
  static Answer violation(
      Search search, Question question, Suspect found, Settings settings, Budget budget) {
    Core core = Cores.of(search, question, found, settings.minimize, budget, settings.onViolation);
    Explanation shown = Cores.despiteInterrupt(() -> Explanation.of(search.form(), core));
    return Answer.no(
        search.recorded(),
        question,
        search.notes(),
        shown,
        settings.all ? Census.of(search, question, shown, budget) : List.of());
  }

  /** Confirms that a stronger level fails, if that was seen and takes no further search. */
  private @Nullable Core strongerFailure() {
    for (Map.Entry<Level, Outcome.Refuted> failure : search.notes().failures().entrySet()) {
      try {
        Question stronger = question.at(failure.getKey());
        Suspect suspect = Suspect.close(search.history(), failure.getValue().conflict(), stronger);
        if (suspect.certificate() != null
            || suspect.history().size() <= budget.tuning().of(FEW_TRANSACTIONS)) {
          return new Certifier(search.recorded(), stronger, budget).certifyPlainly(suspect);
        }
      } catch (LimitReached | OutOfMemoryError e) {
        return null;
      }
    }
    return null;
  }

  /** Returns unknown, unless a stronger level's core turns out to violate the one asked for. */
  private Answer afterLimit(String lead, LimitReached limit) {
    List<String> advice = limit.isTime() ? advice() : List.of();
    searching = false;
    Explanation stronger = explainedFailure();
    if (stronger == null || !stronger.core().confirmed().settles(question)) {
      return Answer.unknown(
          search.recorded(),
          question,
          settings.portfolio.engine(),
          lead + limit.reason(),
          advice,
          stronger);
    }
    settings.onViolation.run();
    return Answer.no(
        search.recorded(),
        question,
        search.notes(),
        stronger,
        settings.all ? List.of(new Census.Kind(1, stronger)) : List.of());
  }

  private @Nullable Explanation explainedFailure() {
    for (Map.Entry<Level, Outcome.Refuted> failure : search.notes().failures().entrySet()) {
      try {
        Question stronger = question.at(failure.getKey());
        Suspect suspect = Suspect.close(search.history(), failure.getValue().conflict(), stronger);
        return Explanation.of(
            search.form(),
            Cores.of(search, stronger, suspect, settings.minimize, budget, () -> {}));
      } catch (LimitReached | OutOfMemoryError e) {
        // The next level's conflict may have come with its certificate, which takes no time.
      }
    }
    return null;
  }

  private List<String> advice() {
    List<String> advice = new ArrayList<>();
    if (search.hasForm() && searching) {
      Engine engine = settings.portfolio.engine();
      if (search.form().hasAmbiguousReads()) {
        advice.add(
            "Unique values: some reads could have come from several writes. Write each value to a key once, as by storing a version or a transaction id with it.");
      }
      if (!search.history().hasTimes()
          && settings.prune
          && (engine == Engine.AUTO || engine == Engine.LAZY)) {
        advice.add(
            "Times: record when each transaction starts and ends. They guide the search at every level.");
      }
    }
    advice.add(
        searching
            ? "More time: the search was not finished."
            : "More time: the search is over, and only its confirmation is left.");
    return List.copyOf(advice);
  }
}
