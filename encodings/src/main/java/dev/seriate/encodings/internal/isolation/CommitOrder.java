package dev.seriate.encodings.internal.isolation;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fault;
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
public record CommitOrder(Witness witness, @Nullable String fault, int read, boolean open) {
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
        return new CommitOrder(guess, null, -1, false);
      }
    }
    return new CommitOrder(usual.witness, usual.fault, usual.read, hasChoices(history));
  }

  private static boolean hasChoices(Recording history) {
    Reads reads = new Reads(history);
    return IntStream.range(0, history.opCount())
        .anyMatch(op -> reads.isExternal(op) && reads.sources(op).size() > 1);
  }

  private static CommitOrder checked(
      Recording history, Isolation isolation, Level level, Witness witness) {
    return Kernel.confirm(history, Question.of(history, isolation, level), witness)
            instanceof Fault broken
        ? new CommitOrder(witness, broken.message(), broken.read(), false)
        : new CommitOrder(witness, null, -1, false);
  }

  /** Returns the read that the fault is about, or -1 if it is about none. */
  public int brokenRead(Recording history) {
    return read;
  }
}
