package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.isolation.CommitOrder;
import dev.seriate.encodings.internal.isolation.Pinned;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.FieldValues;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.search.Isolations;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Tries the order that a numeric field gives. It binds the committed transactions that have the
 * field, and is valid if the others fit in somewhere. An unknown transaction's number is only a
 * first guess, since nothing confirms that it committed then.
 */
public final class OrderTrial {
  /** The part of the time that fitting the others in may take from the search for a verdict. */
  private static final double FITTING = 0.25;

  /**
   * What came of it.
   *
   * @param valid null if a limit left that open
   * @param without how many committed transactions lack the field
   */
  public record Report(
      String field,
      @Nullable Boolean valid,
      String message,
      int without,
      @Nullable Misfit misfit) {}

  private final Recording history;
  private final String field;

  /** The transactions that have the field, in its order. */
  private final int[] numbered;

  /** The committed ones of them. */
  private final int[] bound;

  private Report report;

  /** Reads the field, and throws an {@code InvalidHistoryException} if it gives no numbers. */
  public OrderTrial(Recording history, String field) {
    this.history = history;
    this.field = field;
    @Nullable BigDecimal[] numbers = FieldValues.numbers(history, field);
    numbered =
        IntStream.range(0, history.size())
            .filter(t -> numbers[t] != null)
            .boxed()
            .sorted(
                Comparator.comparing((Integer t) -> Objects.requireNonNull(numbers[t]))
                    .thenComparing(this::isReadOnly))
            .mapToInt(Integer::intValue)
            .toArray();
    bound = Arrays.stream(numbered).filter(t -> history.status(t) == Status.COMMITTED).toArray();
    report = report(null, "was not checked to the end", null);
  }

  private boolean isReadOnly(int t) {
    return IntStream.range(history.firstOp(t), history.firstOp(t + 1)).allMatch(history::isRead);
  }

  /** Returns what is known so far. */
  public Report report() {
    return report;
  }

  /**
   * Returns the order, completed and replayed, if it is valid. Otherwise it returns null, and
   * suggests the order to the search as a start.
   */
  public int @Nullable [] run(NormalForm form, Level level, Budget budget) {
    int[] nodes = guess(form, level, budget);
    int[] guess = form.transactions(nodes);
    if (Kernel.checkWitness(history, Isolation.SERIALIZABLE, level, Witness.of(guess)).isEmpty()) {
      return accept(guess);
    }
    form.suggestOrder(nodes);
    Misfit misfit = Misfit.first(history, level, bound);
    if (misfit != null) {
      report = report(false, "is not valid: " + misfit.text(), misfit);
      return null;
    }
    Outcome outcome = fit(level, budget.share(FITTING));
    if (outcome instanceof Outcome.Ordered ordered) {
      Kernel.require(
          history,
          Question.of(history, Isolation.SERIALIZABLE, level),
          Witness.of(ordered.order()));
      return accept(ordered.order());
    }
    Misfit guessed =
        Misfit.first(
            history,
            level,
            Arrays.stream(guess).filter(t -> history.status(t) == Status.COMMITTED).toArray());
    String example = guessed == null ? "" : ". Where they were tried first, " + guessed.text();
    report =
        outcome instanceof Outcome.Refuted
            ? report(
                false,
                "is not valid, wherever the transactions without it or with an unknown outcome are put"
                    + example,
                guessed)
            : report(
                null,
                "may or may not be valid: no places were found for the transactions without it or with an unknown outcome"
                    + example,
                null);
    return null;
  }

  /** Does the same for any isolation, at which the field's order is taken as the commit order. */
  public @Nullable Witness run(NormalForm form, Isolation isolation, Level level, Budget budget) {
    if (isolation == Isolation.SERIALIZABLE) {
      int[] order = run(form, level, budget);
      return order == null ? null : Witness.of(order);
    }
    int[] nodes = guess(form, level, budget);
    CommitOrder judged =
        CommitOrder.judge(history, isolation, level, form.transactions(nodes), budget);
    if (judged.fault() == null) {
      accept(judged.witness().order());
      return judged.witness();
    }
    form.suggestOrder(nodes);
    Misfit certain = Misfit.ofLevel(history, level, bound);
    Misfit misfit = certain == null ? Misfit.of(history, judged) : certain;
    boolean whole = bound.length == nodes.length;
    if (certain != null || (whole && !judged.open())) {
      report =
          report(
              false,
              "is not valid: "
                  + (misfit == null ? Literals.printable(judged.fault()) : misfit.text()),
              misfit);
      return null;
    }
    Pinned pinned = new Pinned(history, isolation, bound, t -> true);
    Outcome outcome = fit(pinned, isolation, level, budget.share(FITTING));
    if (outcome instanceof Outcome.Ordered ordered) {
      Witness witness = pinned.restore(ordered.witness());
      Kernel.require(history, isolation, level, witness, "the completed order of a field");
      accept(witness.order());
      return witness;
    }
    String free =
        whole
            ? "sources of repeated values"
            : "places for the transactions without it or with an unknown outcome";
    String example = ". With those tried first, " + Literals.printable(judged.fault());
    report =
        outcome instanceof Outcome.Refuted
            ? report(false, "is not valid, with any " + free + example, misfit)
            : report(
                null,
                "may or may not be valid: no fitting " + free + " were found" + example,
                null);
    return null;
  }

  private int[] guess(NormalForm form, Level level, Budget budget) {
    budget.report("trying the order of " + Literals.quote(field));
    return new Gaps(
            form, Arrays.stream(numbered).map(form::node).filter(node -> node >= 0).toArray())
        .fill(level, budget);
  }

  private static Outcome fit(Pinned pinned, Isolation isolation, Level level, Budget budget) {
    try {
      return Isolations.inRounds(isolation, 1)
          .decideAny(Task.aside(NormalForm.of(pinned.copy()), level, budget));
    } catch (LimitReached | OutOfMemoryError e) {
      return Outcome.Open.SPENT;
    }
  }

  /** Decides a copy in which one more key, handed from each to the next, forces the order. */
  private Outcome fit(Level level, Budget budget) {
    Set<Value> keys =
        IntStream.range(0, history.keys().size())
            .mapToObj(history.keys()::get)
            .collect(Collectors.toSet());
    long unused =
        LongStream.iterate(0, key -> key + 1)
            .filter(key -> !keys.contains(new Value.Int(key)))
            .findFirst()
            .orElseThrow();
    int[] ranks = new int[history.size()];
    for (int i = 0; i < bound.length; i++) {
      ranks[bound[i]] = i + 1;
    }
    try {
      Recording chained =
          history.select(
              IntStream.range(0, history.size()).toArray(),
              op -> true,
              (copy, t) -> {
                if (ranks[t] > 0) {
                  int key = copy.key(unused);
                  copy.read(
                      key, ranks[t] == 1 ? copy.nullVersion(key) : copy.version(key, ranks[t] - 1));
                  copy.write(key, copy.version(key, ranks[t]));
                }
              });
      return Portfolio.briefly(Task.aside(NormalForm.of(chained), level, budget));
    } catch (LimitReached | OutOfMemoryError e) {
      return Outcome.Open.SPENT;
    }
  }

  private int[] accept(int[] order) {
    int without = history.committed() - bound.length;
    report =
        report(
            true,
            without == 0
                ? "is valid"
                : "is valid, with "
                    + without
                    + (without == 1 ? " transaction that lacks" : " transactions that lack")
                    + " it fitted in",
            null);
    return order;
  }

  private Report report(@Nullable Boolean valid, String predicate, @Nullable Misfit misfit) {
    return new Report(
        field,
        valid,
        "The order by " + Literals.quote(field) + " " + predicate + ".",
        history.committed() - bound.length,
        misfit);
  }
}
