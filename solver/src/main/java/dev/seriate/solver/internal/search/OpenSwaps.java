package dev.seriate.solver.internal.search;

import dev.seriate.history.internal.model.Assumption;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.proof.Prover;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Decides a history in which unknown transactions have swaps, by cases on their outcomes.
 *
 * <p>It first takes those swaps for plain writes, which only allows more. If the order that it
 * finds needs some, it assumes that all of those took effect. Only the ones that a conflict then
 * rests on are tried the other way too.
 */
final class OpenSwaps {
  /** The searches of a first round. */
  private static final int FIRST_SEARCHES = 32;

  private final Problem problem;
  private final Recording history;
  private final Question question;
  private long searchesLeft;

  private OpenSwaps(Problem problem) {
    this.problem = problem;
    history = problem.history();
    question = problem.question();
    searchesLeft =
        (long) problem.tuning().of(FIRST_SEARCHES) << Math.min(problem.round(), Integer.SIZE);
  }

  static Outcome decide(Problem problem) {
    return new OpenSwaps(problem).decide(Assumption.NONE);
  }

  private Outcome decide(Assumption assumed) {
    if (searchesLeft-- <= 0) {
      return Outcome.Open.NOT_YET;
    }
    Search search = problem.search().assuming(assumed);
    Outcome relaxed = search.decide(question, problem.round() + 1);
    problem.search().notes().credit(search.notes().engine());
    if (relaxed instanceof Outcome.Refuted refuted) {
      return refuted(certified(refuted.conflict(), search));
    } else if (!(relaxed instanceof Outcome.Ordered)) {
      return relaxed;
    }
    Witness witness = ((Outcome.Ordered) relaxed).witness();
    int[] open =
        Arrays.stream(witness.order())
            .filter(t -> Assumption.isOpen(history, t) && !assumed.covers(t))
            .toArray();
    if (open.length == 0 || Kernel.confirm(history, question, witness) instanceof Confirmed) {
      return new Outcome.Ordered(witness, null);
    }
    Outcome withAll = decide(assumed.and(true, open));
    return withAll instanceof Outcome.Refuted refuted
        ? withoutEach(assumed, open, refuted.conflict())
        : withAll;
  }

  /**
   * Given why some transactions cannot all have taken effect, tries each as the first that had
   * none.
   */
  private Outcome withoutEach(Assumption assumed, int[] open, Conflict withAll) {
    int[] blamed = Arrays.stream(open).filter(t -> restsOnEffect(withAll, t)).toArray();
    List<Conflict> without = new ArrayList<>();
    Conflict rest = withAll;
    for (int i = 0; i < blamed.length; i++) {
      Outcome outcome = decide(assumed.and(true, Arrays.copyOf(blamed, i)).and(false, blamed[i]));
      if (!(outcome instanceof Outcome.Refuted refuted)) {
        return outcome;
      }
      if (!restsOnNoEffect(refuted.conflict(), blamed[i])) {
        rest = refuted.conflict();
        break;
      }
      without.add(refuted.conflict());
    }
    for (int i = without.size() - 1; i >= 0; i--) {
      rest = restsOnEffect(rest, blamed[i]) ? join(blamed[i], without.get(i), rest) : rest;
    }
    return refuted(rest);
  }

  /** A transaction that took effect has reads that bind, and with them a snapshot. */
  private boolean restsOnEffect(Conflict conflict, int t) {
    return !conflict.reads().get(history.firstOp(t), history.firstOp(t + 1)).isEmpty()
        || (question.demandsSnapshots() && conflict.transactions().get(t));
  }

  /** A transaction that had no effect is missing among the sources of some read. */
  private boolean restsOnNoEffect(Conflict conflict, int t) {
    BitSet shown = Part.shown(history, conflict.reads());
    return IntStream.range(history.firstOp(t), history.firstOp(t + 1))
        .anyMatch(op -> !history.isRead(op) && shown.get(history.value(op)));
  }

  private Conflict join(int t, Conflict noEffect, Conflict tookEffect) {
    int[] swaps =
        IntStream.range(history.firstOp(t), history.firstOp(t + 1))
            .filter(history::isSwap)
            .toArray();
    int swap = Arrays.stream(swaps).filter(tookEffect.reads()::get).findFirst().orElse(swaps[0]);
    Certificate without = noEffect.certificate();
    Certificate with = tookEffect.certificate();
    Conflict both =
        without == null || with == null
            ? Conflict.empty().add(noEffect).add(tookEffect)
            : Conflict.of(new Certificate.ByOutcome(swap, without, with));
    both.reads().set(swap);
    return both;
  }

  /** An impossible read may be so only under the assumption, so its certificate is made here. */
  private Conflict certified(Conflict conflict, Search search) {
    return conflict.certificate() != null || question.isWeak()
        ? conflict
        : search.form().defects().stream()
            .filter(defect -> conflict.reads().get(defect.op()))
            .findFirst()
            .map(defect -> Conflict.of(Prover.ofDefect(search.history(), defect)))
            .orElse(conflict);
  }

  private static Outcome refuted(Conflict conflict) {
    return new Outcome.Refuted(() -> conflict);
  }
}
