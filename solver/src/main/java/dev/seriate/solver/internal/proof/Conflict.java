package dev.seriate.solver.internal.proof;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Part of a recording that an engine holds to admit no order; not always a minimal one.
 *
 * @param reads the operations that take part; a read brings its reader and all its possible
 *     sources, and a write the other writes of its key
 * @param transactions the others that take part, such as competing writers
 * @param certificate why, in the recording's numbers, if the engine can say
 */
public record Conflict(BitSet reads, BitSet transactions, @Nullable Certificate certificate) {
  /** How many defects are compared for the smallest. */
  private static final int DEFECTS_TRIED = 200;

  /** Returns a conflict that holds nothing yet. */
  public static Conflict empty() {
    return new Conflict(new BitSet(), new BitSet(), null);
  }

  /** Returns what a certificate speaks of. */
  public static Conflict of(Certificate certificate) {
    Conflict conflict = new Conflict(new BitSet(), new BitSet(), certificate);
    if (certificate instanceof Certificate.ByOutcome cases) {
      conflict.reads.set(cases.swap());
      return conflict.add(of(cases.noEffect())).add(of(cases.tookEffect()));
    }
    Certificates.rules(certificate).forEach(conflict::add);
    return conflict;
  }

  /** Blames a defect's read, and the one that it contradicts. */
  public static Conflict of(Defect defect, Recording history) {
    Conflict conflict = empty();
    conflict.reads.set(defect.op());
    if (defect.otherOp() >= 0 && history.isRead(defect.otherOp())) {
      conflict.reads.set(defect.otherOp());
    }
    return conflict;
  }

  /** Blames, among the first few defects, the one that needs the fewest writes beside it. */
  public static Conflict ofDefects(NormalForm form, Tuning tuning) {
    return ofDefects(form, form.defects(), tuning);
  }

  /** Does the same among some of the defects. */
  public static Conflict ofDefects(NormalForm form, List<Defect> defects, Tuning tuning) {
    return defects.stream()
        .limit(tuning.of(DEFECTS_TRIED))
        .map(defect -> of(defect, form.history()))
        .min(Comparator.comparingLong(conflict -> conflict.size(form)))
        .orElseThrow();
  }

  /** Adds the reads and transactions of another, and returns this. */
  public Conflict add(Conflict other) {
    reads.or(other.reads);
    transactions.or(other.transactions);
    return this;
  }

  void add(Rule rule) {
    for (int read : rule.reads()) {
      reads.set(read);
    }
    for (int t : rule.of()) {
      if (t != Fact.INITIAL) {
        transactions.set(Fact.owner(t));
      }
    }
  }

  /** Returns about how many transactions it holds once it is closed. */
  public long size(NormalForm form) {
    Recording history = form.history();
    long size = transactions.cardinality();
    for (int op = reads.nextSetBit(0); op >= 0; op = reads.nextSetBit(op + 1)) {
      size +=
          Math.max(
              1,
              history.kind(op) == Recording.READ_LIST
                  ? history.lists().length(history.value(op))
                  : form.writersOfVersion().size(history.value(op)));
    }
    return size;
  }
}
