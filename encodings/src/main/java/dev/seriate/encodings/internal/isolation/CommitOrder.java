package dev.seriate.encodings.internal.isolation;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Reads;
import dev.seriate.kernel.internal.Witness;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A given total order, judged as a commit order at an isolation below serializable.
 *
 * @param witness the order, with the best sources found
 * @param fault what the kernel holds against that, if anything
 * @param open whether other sources might mend the fault, which a {@link Pinned} copy decides
 */
public record CommitOrder(Witness witness, @Nullable String fault, boolean open) {
  /** Judges an order. Only at causal, with repeated values, may that be left open. */
  public static CommitOrder judge(
      Recording history, Isolation isolation, Level level, int[] order, Budget budget) {
    CommitOrder usual = checked(history, isolation, level, Witness.of(order));
    if (usual.fault == null
        || Kernel.checkWitness(history, Isolation.READ_COMMITTED, level, usual.witness)
            .isPresent()) {
      return usual;
    } else if (isolation != Isolation.CAUSAL) {
      return checked(history, isolation, level, SourceChoice.of(history, isolation, order, budget));
    }
    CommitOrder atomic = judge(history, Isolation.READ_ATOMIC, level, order, budget);
    if (atomic.fault != null) {
      return atomic;
    }
    for (Witness guess :
        List.of(atomic.witness, SourceChoice.of(history, Isolation.PREFIX, order, budget))) {
      if (Kernel.checkWitness(history, isolation, level, guess).isEmpty()) {
        return new CommitOrder(guess, null, false);
      }
    }
    return new CommitOrder(usual.witness, usual.fault, hasChoices(history));
  }

  private static boolean hasChoices(Recording history) {
    Reads reads = new Reads(history);
    return IntStream.range(0, history.opCount())
        .anyMatch(op -> reads.isExternal(op) && reads.sources(op).size() > 1);
  }

  private static CommitOrder checked(
      Recording history, Isolation isolation, Level level, Witness witness) {
    return new CommitOrder(
        witness, Kernel.checkWitness(history, isolation, level, witness).orElse(null), false);
  }

  /** Returns the read that the fault is about, or -1 if it is about none. */
  public int brokenRead(Recording history) {
    for (int t : witness.order()) {
      String reader = history.id(t) + " ";
      for (int op = history.firstOp(t);
          fault != null && fault.startsWith(reader) && op < history.firstOp(t + 1);
          op++) {
        if (history.isRead(op) && fault.startsWith(Reads.describe(history, op) + ", but ")) {
          return op;
        }
      }
    }
    return -1;
  }
}
