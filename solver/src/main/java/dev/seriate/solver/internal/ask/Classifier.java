package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Refutation;
import dev.seriate.solver.internal.core.Certifier;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.core.Suspect;
import dev.seriate.solver.internal.search.Search;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Settles every isolation at some levels by deciding few of them. The open ones each get a round of
 * the search in turn, so that an easy one settles the hard ones that it implies.
 */
public final class Classifier {
  /** The cells leave the rest of the time for shrinking the core that is shown. */
  private static final double DECIDING = 0.9;

  /** With many cells open, a turn still gets one part in so many of the time: it may settle all. */
  private static final int LEAST_PART = 4;

  /**
   * A core of so few transactions is soon decided at weaker isolations, which spares their cells.
   */
  private static final int SMALL = 100;

  private final Recording history;
  private final Settings settings;
  private final Budget budget;
  private final Search search;
  private final Grid grid;
  private final Map<Question, LimitReached> limits = new HashMap<>();

  /** The time that the turn at hand must leave. */
  private volatile long heldBack;

  /**
   * What came of it.
   *
   * @param firstViolated the violation of the weakest cell that has one
   * @param reason the limit that left cells open, if any is
   */
  public record Result(Grid grid, @Nullable Answer firstViolated, @Nullable String reason) {}

  private Classifier(Recording history, List<Level> levels, Settings settings) {
    this.history = history;
    this.settings = settings;
    Question any = Question.of(history, Isolation.SERIALIZABLE, levels.get(0));
    budget = settings.budget();
    grid = new Grid(any, levels);
    search =
        Search.of(
            history,
            any,
            settings.portfolio,
            settings.prune,
            budget.quiet().holdingBack(() -> heldBack));
  }

  /** Returns the levels for which a history has the sessions or the times. */
  public static List<Level> levelsOf(Recording history) {
    return Arrays.stream(Level.values())
        .filter(level -> level != Level.SESSION || history.sessions().size() > 0)
        .filter(level -> level != Level.STRICT || history.hasTimes())
        .toList();
  }

  /**
   * Classifies a history at some levels, given weakest first.
   *
   * @throws IllegalStateException if the kernel rejects what the search found
   */
  public static Result of(Recording history, List<Level> levels, Settings settings) {
    history.requireCheckable(levels.get(levels.size() - 1));
    OrderTrial trial = settings.orderBy == null ? null : new OrderTrial(history, settings.orderBy);
    Classifier classifier = new Classifier(history, levels, settings);
    classifier.fill(trial);
    Answer violated = classifier.explain(trial);
    List<Question> open = classifier.grid.open();
    return new Result(
        classifier.grid,
        violated,
        open.isEmpty()
            ? null
            : Objects.requireNonNull(classifier.limits.get(open.get(0))).reason());
  }

  private void fill(@Nullable OrderTrial trial) {
    Budget deciding = budget.share(DECIDING);
    for (int round = 1; ; round++) {
      List<Question> waiting = grid.open();
      // A cell that ran out of its part of the time goes again while any is left.
      waiting.removeIf(
          cell ->
              limits.containsKey(cell)
                  && (!limits.get(cell).isTime() || deciding.remainingNanos() <= 0));
      if (waiting.isEmpty()) {
        return;
      }
      while (!waiting.isEmpty()) {
        heldBack =
            budget.remainingNanos()
                - deciding.remainingNanos() / Math.min(waiting.size(), LEAST_PART);
        Question cell = waiting.remove(0);
        try {
          deciding.report("deciding " + cell);
          decide(cell, round, round == 1 ? trial : null);
        } catch (LimitReached | OutOfMemoryError e) {
          search.abandon();
          limits.put(cell, LimitReached.of(e));
        }
        waiting.removeIf(other -> !grid.isOpen(other));
      }
    }
  }

  private void decide(Question cell, int round, @Nullable OrderTrial trial) {
    Confirmed given = trial == null ? null : trial.run(search, cell);
    Outcome outcome =
        given != null ? new Outcome.Ordered(given.witness(), given) : search.decide(cell, round);
    if (outcome instanceof Outcome.Ordered ordered) {
      grid.add(Kernel.require(history, cell, ordered.evidence()));
    } else if (outcome instanceof Outcome.Refuted refuted) {
      Suspect suspect = Suspect.close(history, refuted.conflict(), cell);
      Certifier certifier = new Certifier(history, cell, search.budget());
      add(
          suspect.history().size() <= budget.tuning().of(SMALL)
              ? certifier.certify(suspect, false)
              : certifier.certifyPlainly(suspect));
    } else if (outcome == Outcome.Open.SPENT) {
      throw new LimitReached("no way to decide it is left");
    }
  }

  private void add(Core core) {
    grid.add(core.confirmed());
    grid.add(Kernel.require(history, core.confirmed().question(), core.weakest()));
  }

  private @Nullable Answer explain(@Nullable OrderTrial trial) {
    heldBack = 0;
    search.abandon();
    Question cell = grid.firstViolated().orElse(null);
    if (cell == null) {
      return null;
    }
    Refutation smallest =
        Collections.min(
                grid.evidence(false, cell),
                Comparator.comparingInt(known -> known.refutation().core().size()))
            .refutation();
    try {
      Answer answer = Check.violation(search, cell, Suspect.of(smallest), settings, budget);
      add(Objects.requireNonNull(answer.violation()).core());
      // Shrinking may have settled an open cell further down.
      if (!grid.firstViolated().orElseThrow().equals(cell)) {
        return explain(trial);
      }
      return answer.withOrderBy(trial == null ? null : trial.about(search, cell));
    } catch (LimitReached | OutOfMemoryError e) {
      return null;
    }
  }
}
