package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.isolation.Pinned;
import dev.seriate.history.Isolation;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Evidence;
import dev.seriate.kernel.internal.Fault;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Reads;
import dev.seriate.kernel.internal.Ruling;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.Search;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges an order that somebody gave, as a commit order at any isolation.
 *
 * <p>The order binds some transactions. The sources of repeated values are always free, and so may
 * be the places of other transactions. Cheap choices are tried first, and the portfolio decides a
 * {@link Pinned} copy only if those leave it open. A valid order has passed the gate for the user's
 * history, and so has the fault of an invalid one.
 */
final class OrderJudge {
  /** What came of it. */
  enum Finding {
    VALID,
    /** The fault stays whatever is chosen. */
    BROKEN,
    /**
     * The fault is that of the choices tried first, and a search found that all others fail too.
     */
    REFUTED,
    /** The same, but the search was not finished. */
    OPEN
  }

  /** A finding, with the kernel's confirmation if it is valid, and else with a fault. */
  record Judgement(Finding finding, Ruling ruling) {}

  /** The kernel's word on an order with the best sources found, and whether others might pass. */
  private record Attempt(Ruling ruling, boolean open) {}

  private OrderJudge() {}

  /**
   * Judges an order.
   *
   * @param bound the transactions whose order is given
   * @param guess those in that order, with others fitted in
   * @param othersMayMove whether those that it does not bind may stand anywhere, or took no effect
   * @param rounds how long a search may go on
   */
  static Judgement judge(
      Search search,
      Question question,
      int[] bound,
      int[] guess,
      boolean othersMayMove,
      int rounds,
      Budget budget) {
    Recording history = search.history();
    Attempt first = attempt(history, question, guess, budget);
    if (first.ruling instanceof Confirmed confirmed) {
      return valid(search, question, bound, confirmed);
    }
    BitSet members = new BitSet();
    Arrays.stream(bound).forEach(members::set);
    boolean others =
        othersMayMove
            && IntStream.range(0, history.size())
                .anyMatch(t -> !members.get(t) && history.status(t) != Status.ABORTED);
    Fault certain =
        others
            ? amongTheBound(history, question, bound, members, budget)
            : first.open ? null : (Fault) first.ruling;
    if (certain != null) {
      return new Judgement(Finding.BROKEN, certain);
    }
    Outcome outcome = Outcome.Open.SPENT;
    try {
      Pinned pinned =
          new Pinned(history, question.isolation(), bound, t -> othersMayMove || members.get(t));
      outcome = search.beside(pinned.copy(), budget).decide(question, rounds);
      if (outcome instanceof Outcome.Ordered ordered) {
        return valid(search, question, bound, pinned.restore(ordered.witness()));
      }
    } catch (LimitReached | OutOfMemoryError e) {
      if (rounds == Integer.MAX_VALUE) {
        throw new LimitReached(
            "the sources of repeated values were not settled: " + LimitReached.of(e).reason());
      }
    }
    return new Judgement(
        outcome instanceof Outcome.Refuted ? Finding.REFUTED : Finding.OPEN, first.ruling);
  }

  private static Judgement valid(Search search, Question question, int[] bound, Evidence evidence) {
    Confirmed confirmed = Kernel.require(search.recorded(), question, evidence);
    int met = 0;
    for (int t : confirmed.witness().order()) {
      met += met < bound.length && bound[met] == t ? 1 : 0;
    }
    if (met < bound.length) {
      throw new IllegalStateException("a given order was completed to one that does not keep it");
    }
    return new Judgement(Finding.VALID, confirmed);
  }

  /** Judges the bound transactions alone, without the reads that any other could have served. */
  private static @Nullable Fault amongTheBound(
      Recording history, Question question, int[] bound, BitSet members, Budget budget) {
    BitSet theirs = new BitSet();
    for (int t = members.nextClearBit(0); t < history.size(); t = members.nextClearBit(t + 1)) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (!history.isRead(op) && history.status(t) != Status.ABORTED) {
          theirs.set(history.value(op));
          Arrays.stream(history.absences().servedBy(history.value(op))).forEach(theirs::set);
        }
      }
    }
    Part part =
        Part.of(
            history,
            members::get,
            op ->
                !history.isRead(op)
                    || (history.kind(op) == Recording.READ_LIST
                        ? Arrays.stream(history.lists().elements(history.value(op)))
                            .noneMatch(theirs::get)
                        : !theirs.get(history.value(op))));
    Attempt attempt =
        attempt(
            part.history(),
            question,
            Arrays.stream(bound).map(part::transaction).toArray(),
            budget);
    IntUnaryOperator transaction = t -> t < 0 ? t : part.transactions()[t];
    return attempt.ruling instanceof Fault fault && !attempt.open
        ? new Fault(
            fault.kind(),
            transaction.applyAsInt(fault.transaction()),
            fault.read() < 0 ? Fault.NONE : part.ops()[fault.read()],
            transaction.applyAsInt(fault.writer()),
            fault.message())
        : null;
  }

  /** Only at causal does one reader's choice bind another, so only there may it be left open. */
  private static Attempt attempt(Recording history, Question question, int[] order, Budget budget) {
    Ruling usual = Kernel.confirm(history, question, Witness.of(order));
    if (!(usual instanceof Fault fault) || fault.kind() != Fault.Kind.V_RULE) {
      return new Attempt(usual, false);
    } else if (question.isolation() != Isolation.CAUSAL) {
      return new Attempt(
          Kernel.confirm(
              history, question, SourceChoice.of(history, question.isolation(), order, budget)),
          false);
    }
    Attempt weaker = attempt(history, question.at(Isolation.READ_ATOMIC), order, budget);
    if (!(weaker.ruling instanceof Confirmed atomic)) {
      return weaker;
    }
    for (Witness guess :
        List.of(atomic.witness(), SourceChoice.of(history, Isolation.PREFIX, order, budget))) {
      if (Kernel.confirm(history, question, guess) instanceof Confirmed confirmed) {
        return new Attempt(confirmed, false);
      }
    }
    Reads reads = new Reads(history);
    return new Attempt(
        usual,
        IntStream.range(0, history.opCount())
            .anyMatch(op -> reads.isExternal(op) && reads.sources(op).size() > 1));
  }
}
