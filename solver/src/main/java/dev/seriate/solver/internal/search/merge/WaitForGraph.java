package dev.seriate.solver.internal.search.merge;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.internal.model.Recording;

/**
 * Says whom each session's head waits for, before it can go in front of the {@link Suffix}. To wait
 * for a transaction is to say that it ran later.
 *
 * <p>Three kinds of wait are certain: the head would hide a value that the suffix needs; another
 * transaction began after the head ended; or another reads a value that only the head writes. Any
 * other wait is a guess. For example, if the head writes x = 1, an unplaced reader of x = 1
 * probably ran later, but it may have read the same value from someone else.
 *
 * <p>Each guess has a <em>weight</em>: how {@link SessionQueues#unlikelihood unlikely} the
 * sessions' interleaving would be if the guess were wrong, minus how far the other transaction is
 * from its session's end. Only a head's heaviest wait is kept. When guesses conflict, the lightest
 * is dropped.
 */
final class WaitForGraph {
  /**
   * The weight, for each session, against a reader having got the head's value from another writer.
   */
  private static final int OTHER_SOURCE_WEIGHT = 3;

  static final int CERTAIN = Integer.MAX_VALUE;
  static final int FREE = Integer.MIN_VALUE;

  /** What a head waits for. */
  enum Kind {
    /** A writer that meets the suffix's need of a key. */
    NEED,
    /** A reader of what it writes. */
    READER,
    /** A writer of another version than it reads. */
    WRITER,
    /** A transaction that began after it ended. */
    TIME
  }

  /** The heaviest wait of a session's head. Its weight is {@link #FREE} if there is none. */
  static final class Wait {
    int weight = FREE;
    Kind kind = Kind.TIME;
    int key;
    int version;

    /** The session and the place waited for. For a need that nobody near can meet, -1. */
    int session;

    int place;

    /** Whether a reader has no other source in the window, and has not been looked into. */
    boolean unsourced;

    void set(int weight, Kind kind, int key, int version) {
      this.weight = weight;
      this.kind = kind;
      this.key = key;
      this.version = version;
    }
  }

  final Wait[] of;

  private final SessionQueues queues;
  private final Window window;
  private final Suffix suffix;
  private final Recording history;
  private final Contention contention;
  private final WeightAdjustments adjustments;
  private final int otherSourceWeight;

  /** By place, the latest start in its session up to there; empty if there are no times. */
  private final long[] latestStarts;

  WaitForGraph(
      SessionQueues queues,
      Window window,
      Suffix suffix,
      Contention contention,
      WeightAdjustments adjustments,
      Tuning tuning) {
    this.queues = queues;
    this.window = window;
    this.suffix = suffix;
    this.contention = contention;
    this.adjustments = adjustments;
    history = queues.history;
    otherSourceWeight = tuning.of(OTHER_SOURCE_WEIGHT) * queues.sessions;
    of = new Wait[queues.sessions];
    latestStarts = new long[history.hasTimes() ? queues.size() : 0];
    for (int session = 0; session < of.length; session++) {
      of[session] = new Wait();
      long latest = Long.MIN_VALUE;
      for (int place = queues.members.start(session);
          history.hasTimes() && place < queues.members.end(session);
          place++) {
        latest = Math.max(latest, history.start(queues.members.item(place)));
        latestStarts[place] = latest;
      }
    }
  }

  void clear() {
    for (Wait wait : of) {
      wait.weight = FREE;
    }
  }

  /** Returns whether the wait that a session was last found to have still stands. */
  boolean stands(int session) {
    Wait wait = of[session];
    return wait.weight != FREE
        && (wait.kind != Kind.NEED || suffix.needs[wait.key] == wait.version)
        && (wait.session < 0 || queues.heads[wait.session] >= wait.place);
  }

  /** Finds the heaviest wait of a session's head, and returns whether it has any. */
  boolean find(int session) {
    Wait wait = of[session];
    int t = queues.members.item(queues.heads[session]);
    wait.weight = FREE;
    if (latestStarts.length > 0) {
      waitForTime(session, history.end(t));
    }
    for (int op = history.firstOp(t), end = history.firstOp(t + 1);
        op < end && wait.weight != CERTAIN;
        op++) {
      int role = window.roles[op];
      int key = history.key(op);
      int need = role == 0 || role == Window.REPLACED ? Suffix.NONE : suffix.needs[key];
      if (need != Suffix.NONE && need != history.value(op)) {
        waitForNeed(session, key, need);
      } else if (role == Window.WRITE || (role != 0 && need == Suffix.NONE)) {
        scan(session, key, history.value(op), role == Window.WRITE);
      }
    }
    return wait.weight != FREE;
  }

  private void waitForTime(int session, long end) {
    for (int other = 0; other < queues.sessions; other++) {
      if (other != session && !queues.isEmpty(other) && end < latestStarts[queues.heads[other]]) {
        of[session].set(CERTAIN, Kind.TIME, -1, -1);
        of[session].session = other;
        of[session].place = queues.heads[other];
        return;
      }
    }
  }

  /**
   * Waits for the nearest writer of a needed version. If there are several, which one is a guess.
   */
  private void waitForNeed(int session, int key, int need) {
    int[] all = window.accesses;
    int best = 0;
    int least = CERTAIN;
    int second = CERTAIN;
    for (int access = window.firstWrite(key); access != 0; access = all[access + Window.NEXT]) {

      if (all[access + Window.VERSION] == need && all[access + Window.SESSION] != session) {
        int cost =
            window.depth(access)
                + adjustments.get(queues.heads[session], ~all[access + Window.PLACE]);
        second = Math.min(second, Math.max(least, cost));
        best = cost < least ? access : best;
        least = Math.min(least, cost);
      }
    }
    if (second > of[session].weight) {
      of[session].set(second, Kind.NEED, key, need);
      aim(session, best);
    }
  }

  private void aim(int session, int access) {
    of[session].session = access == 0 ? -1 : window.accesses[access + Window.SESSION];
    of[session].place = access == 0 ? -1 : window.accesses[access + Window.PLACE];
  }

  /** A write waits for the readers of its version, and a read for the writers of any other. */
  private void scan(int session, int key, int version, boolean write) {
    int[] all = window.accesses;
    for (int access = write ? window.firstRead(version) : window.firstWrite(key);
        access != 0;
        access = all[access + Window.NEXT]) {
      if ((all[access + Window.VERSION] == version) == write
          && all[access + Window.SESSION] != session) {
        weigh(session, key, version, access, write);
      }
    }
  }

  private void weigh(int session, int key, int version, int access, boolean reader) {
    int head = queues.heads[session];
    int other = window.accesses[access + Window.PLACE];
    int adjustment = adjustments.get(head, other);
    int away = window.depth(access);
    int weight = CERTAIN;
    int source = -1;
    if (!reader || contention.isRepeated(version)) {
      if (adjustment < 0 || (adjustment == 0 && away > contention.horizon)) {
        return;
      }
      source = window.nearestWrite(key, version, head);
      weight =
          (reader ? withoutSource(key, version, away, source) : beforeSource(access, away, source))
              - away
              + adjustment
              + adjustments.noise(head, other);
    }
    // A wait that is most likely wrong would only hold its session back.
    if (weight > of[session].weight && (adjustment > 0 || 2L * weight > -contention.horizon)) {
      of[session].set(weight, reader ? Kind.READER : Kind.WRITER, key, version);
      of[session].unsourced = source == 0;
      aim(session, access);
    }
  }

  /**
   * Weighs the guess that a writer of another value ran after the head. Otherwise it must have run
   * before the head's source.
   */
  private int beforeSource(int writer, int away, int source) {
    int[] all = window.accesses;
    if (source != 0 && all[source + Window.SESSION] == all[writer + Window.SESSION]) {
      return all[source + Window.PLACE] > all[writer + Window.PLACE]
          ? away - contention.horizon
          : contention.depth;
    }
    return queues.unlikelihood(away, source == 0 ? contention.depth : window.depth(source));
  }

  /**
   * Weighs the guess that a reader read from the head. Otherwise it has another source, and no
   * writer of another value ran between those two.
   */
  private int withoutSource(int key, int version, int away, int source) {
    int[] all = window.accesses;
    int other = source == 0 ? contention.depth : window.depth(source);
    int between = 0;
    for (int access = window.firstWrite(key); access != 0; access = all[access + Window.NEXT]) {
      if (all[access + Window.VERSION] != version) {
        between =
            Math.max(between, queues.unlikelihoodOfOutside(away, window.depth(access), other));
      }
    }
    return otherSourceWeight + between;
  }
}
