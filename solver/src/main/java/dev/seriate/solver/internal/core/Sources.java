package dev.seriate.solver.internal.core;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Reads;
import dev.seriate.kernel.internal.RealTime;
import dev.seriate.solver.internal.proof.Part;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The writes that a core must keep for the sake of its reads. */
final class Sources {
  private Sources() {}

  /**
   * Returns the writes that could have served some read. Where real time rules out all of a read's,
   * the nearest stays, or the read would seem to be of a value that nobody wrote.
   */
  static BitSet of(Recording history, Question question) {
    BitSet reads = new BitSet();
    IntStream.range(0, history.opCount()).filter(history::isRead).forEach(reads::set);
    if (question.level() != Level.STRICT) {
      return writesOf(history, Part.shown(history, reads));
    }
    BitSet sources = new BitSet();
    RealTime time = new RealTime(history, question);
    for (int read : reads.stream().toArray()) {
      BitSet one = new BitSet();
      one.set(read);
      int nearest = -1;
      boolean served =
          history.kind(read) == Recording.READ
              && Reads.serves(history, history.initialVersion(history.key(read)), read);
      for (int write : writesOf(history, Part.shown(history, one)).stream().toArray()) {
        if (!time.rulesOut(write, read)) {
          sources.set(write);
          served |= history.owner(write) != history.owner(read) && !isAborted(history, write);
        } else if (!isAborted(history, write)
            && (nearest < 0 || isNearer(history, write, nearest, read))) {
          nearest = write;
        }
      }
      if (!served && nearest >= 0) {
        sources.set(nearest);
      }
    }
    return sources;
  }

  private static boolean isAborted(Recording history, int write) {
    return history.status(history.owner(write)) == Status.ABORTED;
  }

  /** The latest before the read is the nearest, or else the first after it. */
  private static boolean isNearer(Recording history, int write, int other, int read) {
    long now = history.start(history.owner(read));
    long start = history.start(history.owner(write));
    long rival = history.start(history.owner(other));
    return rival > now ? start < rival : start <= now && start > rival;
  }

  private static BitSet writesOf(Recording history, BitSet versions) {
    BitSet writes = new BitSet();
    for (int op = 0; op < history.opCount(); op++) {
      if (!history.isRead(op) && versions.get(history.value(op))) {
        writes.set(op);
      }
    }
    return writes;
  }

  /**
   * Returns the reads, their sources, and the writes that were not long gone or yet to come at the
   * time.
   */
  static BitSet near(Recording history, Question question) {
    BitSet near = of(history, question);
    RealTime time = new RealTime(history, question);
    long from = Long.MAX_VALUE;
    long to = Long.MIN_VALUE;
    for (int read : IntStream.range(0, history.opCount()).filter(history::isRead).toArray()) {
      int reader = history.owner(read);
      near.set(read);
      from =
          Math.min(from, history.start(time.overwriter(read) < 0 ? reader : time.overwriter(read)));
      to =
          Math.max(
              to,
              history.status(reader) == Status.COMMITTED
                  ? history.end(reader)
                  : history.start(reader));
    }
    for (int t = 0; t < history.size(); t++) {
      if (history.end(t) >= from && history.start(t) <= to) {
        near.set(history.firstOp(t), history.firstOp(t + 1));
      }
    }
    return near;
  }
}
