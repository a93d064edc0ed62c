package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.isolation.Split;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.internal.model.Assumption;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides questions about one history with a portfolio.
 *
 * <p>It works in rounds of doubling effort, so the total stays within a small factor of the best
 * entry's, and the outcome does not depend on the clock. It remembers: a question that is asked
 * again goes on where it stopped, and a witness answers every weaker question.
 */
public final class Search {
  /** The steps of a first turn. A step is about one access to memory. */
  private static final int FIRST_EFFORT = 2_000_000;

  /** More steps for each operation, so that most histories need one round. */
  private static final int EFFORT_PER_OPERATION = 100;

  private final Subject subject;
  private final Portfolio portfolio;
  private final boolean prune;
  private final Budget budget;
  private final Notes notes;
  private final Map<Question, Turns> running = new HashMap<>();
  private final Map<Question, Outcome> ended = new HashMap<>();
  private final Map<Isolation, OfHalves> splits = new EnumMap<>(Isolation.class);

  /** A history, and what all the searches of it share. */
  private static final class Subject {
    /** The user's own history, or null if this is a part or a reduction of it. */
    final @Nullable Recording recorded;

    final Recording history;
    final Map<Question, Outcome.Ordered> witnesses = new HashMap<>();

    /** The questions that have had a turn, and the guesses that were made. */
    final Set<Object> tried = new HashSet<>();

    @Nullable NormalForm form;

    /** Whether the misses that the normal form omits are somebody else's concern. */
    boolean relaxed;

    Subject(@Nullable Recording recorded, Recording history) {
      this.recorded = recorded;
      this.history = history;
    }
  }

  private Search(Subject subject, Portfolio portfolio, boolean prune, Budget budget, Notes notes) {
    this.subject = subject;
    this.portfolio = portfolio;
    this.prune = prune;
    this.budget = budget;
    this.notes = notes;
  }

  /**
   * Starts on a user's history, for one question or others that differ in isolation and level.
   *
   * @param prune whether V-rule pruning and guesses may be used
   */
  public static Search of(
      Recording recorded, Question question, Portfolio portfolio, boolean prune, Budget budget) {
    return new Search(
        new Subject(recorded, question.posedTo(recorded)),
        portfolio,
        prune,
        budget,
        new Notes(portfolio.engine()));
  }

  /** Starts on a part of a history, or on a variant of it. It reports no progress. */
  public static Search aside(Recording history, Portfolio portfolio, Budget budget) {
    return new Search(
        new Subject(null, history), portfolio, true, budget.quiet(), new Notes(portfolio.engine()));
  }

  /** Returns a search aside of another history, with the same portfolio. */
  public Search beside(Recording other, Budget otherBudget) {
    return aside(other, portfolio, otherBudget);
  }

  /** Returns a search aside of the same history, which shares its normal form and its witnesses. */
  public Search with(Portfolio other, Budget otherBudget) {
    return new Search(subject, other, true, otherBudget.quiet(), new Notes(other.engine()));
  }

  /** Returns a search of the same history whose state can be dropped afterwards. */
  Search fork() {
    return new Search(subject, portfolio, prune, budget, new Notes(portfolio.engine()));
  }

  /** Returns a search of the history under some assumption, with the same settings. */
  Search assuming(Assumption assumption) {
    return new Search(
        new Subject(null, assumption.appliedTo(history())),
        portfolio,
        prune,
        budget.quiet(),
        new Notes(portfolio.engine()));
  }

  /** Returns a search that answers for a normal form as it is, whatever misses that omits. */
  Search relaxed(NormalForm form) {
    Search search = new Search(new Subject(null, form.history()), portfolio, prune, budget, notes);
    search.subject.form = form;
    search.subject.relaxed = true;
    return search;
  }

  /** Returns the split of the history for an isolation, with the search of its halves. */
  OfHalves halves(Isolation isolation) {
    return splits.computeIfAbsent(
        isolation,
        none -> {
          budget.report("splitting the transactions");
          Split split = new Split(history(), isolation);
          return new OfHalves(
              split,
              new Search(
                  new Subject(null, split.halves()),
                  portfolio,
                  prune,
                  budget,
                  new Notes(portfolio.engine())));
        });
  }

  record OfHalves(Split split, Search search) {}

  /** Searches until the question is decided, or no entry can go on. */
  public Outcome decide(Question question) {
    return decide(question, Integer.MAX_VALUE);
  }

  /**
   * Searches until the question has had so many rounds, counting those of earlier calls.
   *
   * @throws LimitReached if time runs out, or the history is too large for the engine
   */
  public Outcome decide(Question question, int rounds) {
    for (Map.Entry<Question, Outcome.Ordered> known : subject.witnesses.entrySet()) {
      if (known.getKey().implies(question)) {
        return known.getValue();
      }
    }
    Outcome outcome = ended.getOrDefault(question, Outcome.Open.NOT_YET);
    if (outcome != Outcome.Open.NOT_YET) {
      return outcome;
    }
    budget.check();
    subject.tried.add(question);
    // It is put back only if it can go on: a limit may end a turn in any state.
    Turns turns = running.remove(question);
    turns = turns != null ? turns : new Turns(new Problem(this, question, Problem.Role.ASKED));
    long first =
        budget.tuning().of(FIRST_EFFORT)
            + (long) budget.tuning().of(EFFORT_PER_OPERATION) * history().opCount();
    while (outcome == Outcome.Open.NOT_YET && turns.rounds() < rounds) {
      outcome =
          turns.advance(first << Math.min(turns.rounds(), Long.numberOfLeadingZeros(first) - 4));
    }
    if (outcome instanceof Outcome.Ordered ordered) {
      Confirmed confirmed = ordered.confirmed();
      subject.witnesses.put(confirmed == null ? question : confirmed.question(), ordered);
    } else if (outcome == Outcome.Open.NOT_YET) {
      running.put(question, turns);
    } else {
      ended.put(question, outcome);
    }
    return outcome;
  }

  /** Lets go of the unfinished work, which may be what filled the heap. */
  public void abandon() {
    running.clear();
    splits.clear();
  }

  /** Returns the history that is searched: the user's, with only the reads that bind. */
  public Recording history() {
    return subject.history;
  }

  /** Returns the history for which answers must pass the gate. */
  public Recording recorded() {
    return subject.recorded == null ? subject.history : subject.recorded;
  }

  /** Returns the normal form, which is built only once it is needed. */
  public NormalForm form() {
    if (subject.form == null) {
      budget.announce("reducing to the normal form");
      subject.form = NormalForm.lean(subject.history, budget.tuning());
    }
    return subject.form;
  }

  public boolean hasForm() {
    return subject.form != null;
  }

  public Notes notes() {
    return notes;
  }

  public Budget budget() {
    return budget;
  }

  Portfolio portfolio() {
    return portfolio;
  }

  boolean prunes() {
    return prune;
  }

  boolean isOfUsersHistory() {
    return subject.recorded != null;
  }

  boolean lacksMisses() {
    return !subject.relaxed && form().omitsMisses();
  }

  /** Returns the questions that have had a turn, and the names of the guesses that were made. */
  Set<Object> tried() {
    return subject.tried;
  }
}
