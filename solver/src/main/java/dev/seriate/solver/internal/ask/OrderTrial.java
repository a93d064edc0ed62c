package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Status;
import dev.seriate.history.internal.format.FieldValues;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Fault;
import dev.seriate.solver.internal.search.Search;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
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
   * Returns the order, completed and confirmed, if it is valid. Otherwise it returns null, and
   * suggests the order to the search as a start.
   */
  @Nullable Confirmed run(Search search, Question question) {
    Budget budget = search.budget();
    report = report(null, "was not checked to the end", null);
    budget.report("trying the order of " + Literals.quote(field));
    NormalForm form = search.form().omitsMisses() ? NormalForm.of(search.history()) : search.form();
    int[] nodes =
        new Gaps(form, Arrays.stream(numbered).map(form::node).filter(node -> node >= 0).toArray())
            .fill(question.level(), budget);
    OrderJudge.Judgement judged =
        OrderJudge.judge(
            search, question, bound, withSeenUnknowns(form, nodes), true, 1, budget.share(FITTING));
    int without = history.committed() - bound.length;
    if (judged.ruling() instanceof Confirmed confirmed) {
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
      return confirmed;
    }
    search.form().suggestOrder(nodes);
    Misfit misfit = Misfit.of(search.history(), (Fault) judged.ruling());
    String others = "the transactions without it or with an unknown outcome";
    String free =
        bound.length == nodes.length && !question.demandsSerialOrder()
            ? "sources of repeated values"
            : "places for " + others;
    String example =
        (question.demandsSerialOrder()
                ? ". Where they were tried first, "
                : ". With those tried first, ")
            + misfit.text();
    report =
        switch (judged.finding()) {
          case REFUTED ->
              report(
                  false,
                  "is not valid, "
                      + (question.demandsSerialOrder()
                          ? "wherever " + others + " are put"
                          : "with any " + free)
                      + example,
                  misfit);
          case OPEN ->
              report(
                  null,
                  "may or may not be valid: no fitting " + free + " were found" + example,
                  null);
          default -> report(false, "is not valid: " + misfit.text(), misfit);
        };
    return null;
  }

  /**
   * Returns the transactions of some nodes. The form lacks an unknown writer whom only a
   * non-repeatable read saw, so that one is put where its number says.
   */
  private int[] withSeenUnknowns(NormalForm form, int[] nodes) {
    BitSet read = new BitSet();
    for (int op = 0; bound.length < numbered.length && op < history.opCount(); op++) {
      if (history.kind(op) == Recording.READ) {
        read.set(history.value(op));
      }
    }
    IntArrayList order = new IntArrayList(nodes.length);
    int next = 0;
    for (int t : form.transactions(nodes)) {
      for (; next < numbered.length && form.node(numbered[next]) < 0; next++) {
        if (history.status(numbered[next]) == Status.UNKNOWN && writesAny(numbered[next], read)) {
          order.add(numbered[next]);
        }
      }
      next += next < numbered.length && numbered[next] == t ? 1 : 0;
      order.add(t);
    }
    return order.toIntArray();
  }

  private boolean writesAny(int t, BitSet versions) {
    return IntStream.range(history.firstOp(t), history.firstOp(t + 1))
        .anyMatch(op -> !history.isRead(op) && versions.get(history.value(op)));
  }

  /** Returns itself, once it has been tried for a question, or a limit has stopped that. */
  OrderTrial about(Search search, Question question) {
    try {
      run(search, question);
    } catch (LimitReached e) {
      // The report says that it was not checked to the end.
    }
    return this;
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
