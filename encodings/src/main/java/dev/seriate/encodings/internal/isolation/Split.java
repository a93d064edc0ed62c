package dev.seriate.encodings.internal.isolation;

import dev.seriate.history.Isolation;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Assumption;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A history that is serializable exactly when another has prefix or snapshot isolation.
 *
 * <p>Each committed transaction becomes a read half, with its external reads, and a write half. The
 * first writes a fresh value that the second reads. For snapshot isolation it does so in a lock for
 * each key that the transaction writes, so that no other writer of the key comes between the two.
 * An unknown transaction with no reads that bind stays whole.
 */
public final class Split {
  /** In place of an operation's origin: it only ties two halves together. */
  public static final int LINK = -1;

  private final Recording whole;
  private final Recording halves;
  private final IntArrayList owners = new IntArrayList();
  private final BitSet readHalves = new BitSet();

  /** For each operation, the one that it copies or, for a lock, protects. */
  private final IntArrayList origins = new IntArrayList();

  private final RecordingBuilder builder;

  /** The copy of each list, once it has one. */
  private final int[] lists;

  /** Splits a history whose normal form has no defects. */
  public Split(Recording whole, Isolation isolation) {
    this.whole = whole;
    builder = new RecordingBuilder(whole);
    lists = new int[whole.lists().size()];
    for (int key = 0; key < whole.keys().size(); key++) {
      builder.key(whole.keys().get(key));
    }
    int[] changedBy = new int[whole.keys().size()];
    Arrays.fill(changedBy, -1);
    String reserved = reservedPrefix();
    int[] locks = new int[changedBy.length];
    Arrays.setAll(
        locks, key -> isolation == Isolation.SNAPSHOT ? builder.key(reserved + "lock" + key) : -1);
    for (int t = 0; t < whole.size(); t++) {
      if (whole.status(t) != Status.ABORTED) {
        add(t, changedBy, locks, reserved);
      }
    }
    halves = builder.build();
  }

  /** Returns a start that no key's name has. */
  private String reservedPrefix() {
    int longest = 0;
    for (int key = 0; key < whole.keys().size(); key++) {
      if (whole.keys().get(key) instanceof Value.Text text) {
        longest = Math.max(longest, (int) text.value().chars().takeWhile(c -> c == '#').count());
      }
    }
    return "#".repeat(longest + 1);
  }

  private void add(int t, int[] changedBy, int[] locks, String reserved) {
    boolean certain = Assumption.isCertain(whole, t);
    IntArrayList firstChanges = new IntArrayList();
    IntArrayList late = new IntArrayList();
    begin(t, certain);
    for (int op = whole.firstOp(t); op < whole.firstOp(t + 1); op++) {
      int key = whole.key(op);
      if (!whole.isRead(op)) {
        late.add(op);
        if (changedBy[key] != t && locks[key] >= 0) {
          firstChanges.add(op);
        }
        changedBy[key] = t;
      } else if (whole.binds(t, op) && changedBy[key] != t) {
        copy(op, whole.value(op));
      } else if (whole.binds(t, op) && whole.isList(key)) {
        // It shows what it extends, which must also be the version just before the commit.
        int seen = whole.value(op);
        for (int i = 0; i < late.size(); i++) {
          seen =
              whole.kind(late.getInt(i)) == Recording.APPEND && whole.key(late.getInt(i)) == key
                  ? whole.lists().parent(seen)
                  : seen;
        }
        copy(op, seen);
        late.add(op);
      }
    }
    int link = certain && firstChanges.isEmpty() ? builder.key(reserved + t) : -1;
    tie(t, Recording.WRITE, firstChanges, locks, link);
    if (certain) {
      begin(t, false);
      tie(
          t,
          whole.status(t) == Status.COMMITTED ? Recording.READ : Recording.BINDS,
          firstChanges,
          locks,
          link);
    }
    late.forEach((int op) -> copy(op, whole.value(op)));
  }

  private void begin(int t, boolean readHalf) {
    readHalves.set(owners.size(), readHalf);
    builder.begin(new Value.Int(owners.size()));
    owners.add(t);
    builder.status(whole.status(t));
    if (whole.session(t) >= 0) {
      builder.session(whole.sessions().get(whole.session(t)));
    }
    builder.times(whole, t);
  }

  private void tie(int t, byte kind, IntArrayList changes, int[] locks, int link) {
    for (int i = 0; i < changes.size(); i++) {
      int lock = locks[whole.key(changes.getInt(i))];
      builder.add(kind, lock, builder.version(lock, t));
      origins.add(changes.getInt(i));
    }
    if (link >= 0) {
      builder.add(kind, link, builder.version(link, t));
      origins.add(LINK);
    }
  }

  /** The keys were numbered first, so they have the same numbers in both. */
  private void copy(int op, int value) {
    if (whole.readsAbsence(op)) {
      builder.scan(whole.scans().of(op).asked(), whole.key(op), false);
    } else {
      builder.add(
          whole.isAssumed(op) ? Recording.BINDS : whole.kind(op),
          whole.key(op),
          whole.kind(op) == Recording.READ_LIST ? list(value) : version(value));
    }
    origins.add(op);
  }

  private int version(int version) {
    return builder.version(whole.versions().key(version), whole.versions().value(version));
  }

  private int list(int list) {
    IntArrayList fresh = new IntArrayList(0);
    for (int at = list;
        at != ListValues.EMPTY && lists[at] == ListValues.EMPTY;
        at = whole.lists().parent(at)) {
      fresh.push(at);
    }
    while (!fresh.isEmpty()) {
      int at = fresh.popInt();
      lists[at] = builder.list(lists[whole.lists().parent(at)], version(whole.lists().last(at)));
    }
    return lists[list];
  }

  public Recording whole() {
    return whole;
  }

  public Recording halves() {
    return halves;
  }

  /** Returns the transaction that a half is part of. */
  public int owner(int half) {
    return owners.getInt(half);
  }

  public boolean isReadHalf(int half) {
    return readHalves.get(half);
  }

  /**
   * Returns the operation behind one of the halves': for a lock a write of its key, or {@link
   * #LINK}.
   */
  public int origin(int op) {
    return origins.getInt(op);
  }

  /** Returns whether an operation of the halves is on a lock or a link. */
  public boolean isTie(int op) {
    return halves.key(op) >= whole.keys().size();
  }
}
