package dev.seriate.solver.internal.core;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Subject;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Counting;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.Search;
import dev.seriate.solver.internal.search.clauses.CoreSearch;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Shrinks a violating sub-history by deletion: first its reads, then the writes that serve none of
 * them, then the transactions with nothing left. Fewer operations never violate more, so what was
 * needed once stays needed. Taking away a reader or a source would take away a needed read, which
 * makes the result minimal in transactions too.
 */
final class Shrinker {
  /** A smaller core with a proof is soon shrunk by deciding each part anew. */
  private static final int LEAST_CORE = 100;

  /** The steps for all deletions that take a search: a few seconds, as the verdict is waiting. */
  private static final int DELETION_EFFORT = 60_000_000;

  /** A deletion that takes more rounds is left undecided, and the core is not minimal. */
  private static final int DELETION_ROUNDS = 3;

  /** A count of more transactions reads better than any other argument about them. */
  private static final int TINY_CORE = 12;

  /** A core of more transactions with no certificate has too many orders to enumerate. */
  private static final int SMALL_CORE = 128;

  /** A core of so few transactions keeps all its sources, which needs no word of explanation. */
  static final int READABLE = 8;

  private final Budget budget;
  private final Question question;
  private final Consumer<Suspect> onSmaller;
  private Suspect smallest;

  /** The operations, and the transactions without any, that are known to be needed. */
  private BitSet neededOps = new BitSet();

  private BitSet neededTransactions = new BitSet();

  /** Whether some deletion was left undecided, or was passed over. */
  private boolean doubt;

  private long spent;

  /** Whether writes may go that real time rules out as sources. */
  private boolean inTime;

  Shrinker(Suspect violating, Budget budget, Consumer<Suspect> onSmaller) {
    this.onSmaller = onSmaller;
    this.budget = budget;
    smallest = violating;
    question = violating.question();
  }

  Suspect smallest() {
    return smallest;
  }

  boolean shrink(Question asked) {
    if (isMostlyRuledOut(smallest, asked, budget)) {
      return shrinkInTime();
    }
    boolean minimal = shrink(asked.level());
    return ruledOut(smallest, asked, budget) > 0 ? shrinkInTime() : minimal;
  }

  static boolean isMostlyRuledOut(Suspect suspect, Question asked, Budget budget) {
    return 2 * ruledOut(suspect, asked, budget) > suspect.size();
  }

  /** Counts the writes that are there as sources, though real time rules them out. */
  private static int ruledOut(Suspect suspect, Question asked, Budget budget) {
    Recording history = suspect.history();
    boolean readable =
        suspect.size() <= budget.tuning().of(READABLE) && history.subject() == Subject.TRANSACTIONS;
    return asked.level() != Level.STRICT || !history.hasTimes() || readable
        ? 0
        : Sources.of(history, asked.at(Level.SERIALIZABLE)).cardinality()
            - Sources.of(history, suspect.question().at(Level.STRICT)).cardinality();
  }

  /** Returns whether the result is minimal at a level; if time runs out, it still violates. */
  boolean shrink(Level level) {
    try {
      // Without the level's own order first, so as not to come to lean on it.
      Level weakest = smallest.level();
      shrinkAt(weakest);
      if (weakest != level
          && (smallest.history().sessions().size() > 0 || smallest.history().hasTimes())) {
        shrinkAt(level);
      }
      return !doubt;
    } catch (LimitReached e) {
      return false;
    }
  }

  /**
   * Shrinks at the strict level, where most writes of a value that was read cannot have served the
   * read. The result may violate no weaker level of the whole history, whatever it does by itself.
   */
  private boolean shrinkInTime() {
    inTime = true;
    doubt = false;
    try {
      Recording history = smallest.history();
      BitSet near = Sources.near(history, question.at(Level.STRICT));
      Part rest =
          Part.of(
              history,
              t -> !near.get(history.firstOp(t), history.firstOp(t + 1)).isEmpty(),
              near::get);
      if (decide(rest, Level.STRICT) instanceof Outcome.Refuted refuted) {
        adopt(rest, refuted.conflict(), Level.STRICT);
      }
      shrinkAt(Level.STRICT);
      return !doubt;
    } catch (LimitReached e) {
      return false;
    }
  }

  /** Deletes runs of items, doubling a run's length after a success and cutting it otherwise. */
  private void shrinkAt(Level level) {
    neededOps = new BitSet();
    neededTransactions = new BitSet();
    if (isPlainlySerial(smallest.history())
        && smallest.certificate() instanceof Certificate.Proof
        && smallest.history().size() >= budget.tuning().of(LEAST_CORE)) {
      shrinkIncrementally(level);
    }
    for (int run = 1; ; ) {
      Recording history = smallest.history();
      BitSet ops = first(run, openOps());
      BitSet transactions =
          first(
              ops.isEmpty() ? run : 0,
              IntStream.range(0, history.size())
                  .filter(
                      t ->
                          history.firstOp(t) == history.firstOp(t + 1)
                              && !neededTransactions.get(t)));
      int count = ops.cardinality() + transactions.cardinality();
      if (count == 0 || spent > budget.tuning().of(DELETION_EFFORT)) {
        doubt |= count > 0;
        return;
      }
      budget.report(
          "shrinking the core, "
              + history.size()
              + " transactions, "
              + neededOps.cardinality()
              + " operations needed");
      Part rest = Part.of(history, t -> !transactions.get(t), op -> !ops.get(op));
      Outcome outcome = decide(rest, level);
      doubt |= count == 1 && outcome instanceof Outcome.Open;
      if (outcome instanceof Outcome.Refuted refuted) {
        adopt(rest, refuted.conflict(), level);
        run = 2 * count;
      } else if (count > 1) {
        run = Math.max(1, count / 4);
      } else {
        neededOps.or(ops);
        ops.stream().filter(op -> level == Level.SERIALIZABLE).forEach(this::needInTwins);
        neededTransactions.or(transactions);
        if (!ops.isEmpty()
            && isPlainlySerial(history)
            && outcome instanceof Outcome.Ordered ordered) {
          neededOps.or(Bridges.needed(NormalForm.of(history), level, ordered.order()));
        }
        run = 1;
      }
    }
  }

  /** Returns whether the normal form of a part says all about it. */
  private boolean isPlainlySerial(Recording part) {
    return question.demandsSerialOrder() && !part.hasOpenSwaps();
  }

  /**
   * Returns the reads not known to be needed; once there are none, the writes that serve no read.
   */
  private IntStream openOps() {
    Recording history = smallest.history();
    BitSet reads = new BitSet();
    IntStream.range(0, history.opCount()).filter(history::isRead).forEach(reads::set);
    if (reads.stream().anyMatch(op -> !neededOps.get(op))) {
      return reads.stream().filter(op -> !neededOps.get(op));
    }
    BitSet sources = Sources.of(history, question.at(inTime ? Level.STRICT : Level.SERIALIZABLE));
    return IntStream.range(0, history.opCount())
        .filter(op -> !neededOps.get(op) && !sources.get(op));
  }

  private static BitSet first(int count, IntStream items) {
    BitSet first = new BitSet();
    items.limit(count).forEach(first::set);
    return first;
  }

  /** Keeps only what the refutation of the rest used, which shrinks far faster than deletion. */
  private void adopt(Part rest, Conflict conflict, Level level) {
    Part closed = Part.closing(rest.history(), conflict);
    neededOps = kept(kept(neededOps, rest.ops()), closed.ops());
    neededTransactions = kept(kept(neededTransactions, rest.transactions()), closed.transactions());
    smallest = Suspect.of(closed, conflict, question.at(level));
    onSmaller.accept(smallest);
  }

  private static BitSet kept(BitSet marks, int[] numbers) {
    BitSet kept = new BitSet();
    for (int i = 0; i < numbers.length; i++) {
      kept.set(i, marks.get(numbers[i]));
    }
    return kept;
  }

  /**
   * A violation that took a search would take another for each deletion, so one solver does most.
   */
  private void shrinkIncrementally(Level level) {
    Recording history = smallest.history();
    CoreSearch search = CoreSearch.of(NormalForm.of(history), level, budget);
    if (search == null) {
      return;
    }
    try {
      search.run();
      neededOps = search.needed();
      if (!search.dropped().isEmpty()) {
        Part rest = without(history, search.dropped(), level);
        if (!(Search.aside(rest.history(), Portfolio.AUTOMATIC, budget).decide(question.at(level))
            instanceof Outcome.Refuted refuted)) {
          throw new IllegalStateException("shrinking left a core that is serializable");
        }
        adopt(rest, refuted.conflict(), level);
      }
    } catch (LimitReached e) {
      if (!search.dropped().isEmpty()) {
        smallest =
            new Suspect(
                without(history, search.dropped(), level).history(), question.at(level), null);
      }
      throw e;
    }
  }

  /** A transaction with no operation left may still carry the level's own order. */
  private static Part without(Recording history, BitSet ops, Level level) {
    return Part.of(
        history,
        t ->
            level != Level.SERIALIZABLE
                || ops.nextClearBit(history.firstOp(t)) < history.firstOp(t + 1),
        op -> !ops.get(op));
  }

  /** With no level to tell them apart, what one transaction needs, an equal one needs too. */
  private void needInTwins(int op) {
    Recording history = smallest.history();
    int owner = history.owner(op);
    for (int t = 0; t < history.size(); t++) {
      int shift = history.firstOp(t) - history.firstOp(owner);
      if (history.status(t) == history.status(owner)
          && history.firstOp(t + 1) - history.firstOp(owner + 1) == shift
          && IntStream.range(history.firstOp(owner), history.firstOp(owner + 1))
              .allMatch(
                  own ->
                      history.kind(own) == history.kind(own + shift)
                          && history.isSwap(own) == history.isSwap(own + shift)
                          && history.isStray(own) == history.isStray(own + shift)
                          && history.isAtOnce(own) == history.isAtOnce(own + shift)
                          && history.key(own) == history.key(own + shift)
                          && history.value(own) == history.value(own + shift))) {
        neededOps.set(op + shift);
      }
    }
  }

  /** Decides a smaller part, unless that takes long or its conflict would be worse. */
  private Outcome decide(Part part, Level level) {
    Tuning tuning = budget.tuning();
    Search search = Search.aside(part.history(), Portfolio.AUTOMATIC, budget);
    Outcome outcome = search.decide(question.at(level), tuning.of(DELETION_ROUNDS));
    boolean worse = outcome instanceof Outcome.Refuted refuted && isWorse(refuted.conflict());
    spent += search.notes().spent() + (worse ? tuning.of(DELETION_EFFORT) / 4 : 0);
    return worse ? Outcome.Open.SPENT : outcome;
  }

  /** A large core gains nothing by losing its count, or by having ever more orders to enumerate. */
  private boolean isWorse(Conflict smaller) {
    Tuning tuning = budget.tuning();
    return (Counting.isCount(smallest.certificate()) && !inTime)
        ? smallest.history().size() > tuning.of(TINY_CORE)
            && !Counting.isCount(smaller.certificate())
        : smaller.certificate() == null
            && smaller.transactions().cardinality() > tuning.of(SMALL_CORE);
  }
}
