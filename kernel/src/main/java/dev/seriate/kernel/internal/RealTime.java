package dev.seriate.kernel.internal;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Which writes of a register cannot be a read's source at the strict level, by their times alone.
 */
public final class RealTime {
  private final Recording history;
  private final boolean strict;
  private final boolean seesPredecessors;
  private @Nullable Groups writesOfKey;
  private final Int2IntMap overwriters = new Int2IntOpenHashMap();

  public RealTime(Recording history, Question question) {
    this.history = history;
    strict = question.level() == Level.STRICT;
    seesPredecessors = question.isolation().includes(Isolation.READ_ATOMIC);
  }

  /** Returns whether a write began after a read ended, or was overwritten before the read began. */
  public boolean rulesOut(int write, int read) {
    if (!strict || history.kind(read) != Recording.READ) {
      return false;
    }
    int writer = history.owner(write);
    int reader = history.owner(read);
    if (history.status(reader) == Status.COMMITTED && history.end(reader) < history.start(writer)) {
      return true;
    }
    return seesPredecessors
        && history.status(writer) != Status.UNKNOWN
        && overwriter(read) >= 0
        && history.end(writer) < history.start(overwriter(read));
  }

  /**
   * Returns, of the committed writers of a read's key that ended before it began, the last to
   * begin; or -1.
   */
  public int overwriter(int read) {
    return overwriters.computeIfAbsent(read, this::findOverwriter);
  }

  private int findOverwriter(int read) {
    long start = history.start(history.owner(read));
    int latest = -1;
    for (int t : committedWriters().get(history.key(read))) {
      if (history.end(t) < start && (latest < 0 || history.start(t) > history.start(latest))) {
        latest = t;
      }
    }
    return latest;
  }

  private Groups committedWriters() {
    if (writesOfKey == null) {
      IntArrayList keys = new IntArrayList();
      IntArrayList writers = new IntArrayList();
      for (int t = 0; t < history.size(); t++) {
        for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
          if (history.kind(op) == Recording.WRITE && history.status(t) == Status.COMMITTED) {
            keys.add(history.key(op));
            writers.add(t);
          }
        }
      }
      writesOfKey =
          Groups.of(history.keys().size(), keys.elements(), writers.elements(), keys.size());
    }
    return writesOfKey;
  }
}
