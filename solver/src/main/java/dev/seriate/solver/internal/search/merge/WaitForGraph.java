package dev.seriate.solver.internal.search.merge;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.internal.model.Recording;

/**
 * What keeps each head from going in front of the suffix. A <em>need</em> of the suffix that it
 * would break is certain. So are real time, and a reader of a version that only the head writes.
 * Any other wait is a guess that some transaction ran later than the head. Its <em>weight</em> is
 * the {@link SessionQueues#unlikelihood unlikelihood} if it is wrong, less that if it is right.
 */
final class WaitForGraph {
  /** The unlikelihood when a reader's value has another source nearby. */
  private static final int COINCIDENCE_TURNS = 3;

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

  /** The strongest wait of a session's head. */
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
    otherSourceWeight = tuning.of(COINCIDENCE_TURNS) * queues.sessions;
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

  /** Finds the strongest wait of a session's head, and returns whether it has any. */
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

  /** Any writer of the version will do. With several, whom the head waits for is a guess. */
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
   * Returns the unlikelihood if a writer precedes the head's source, as it must unless it follows
   * the head.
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

  /** Returns the unlikelihood if a reader has another source, with no writer between the two. */
  private int withoutSource(int key, int version, int away, int source) {
    int[] all = window.accesses;
    int other = source == 0 ? contention.depth : window.depth(source);
    int between = 0;
    for (int access = window.firstWrite(key); access != 0; access = all[access + Window.NEXT]) {
      if (all[access + Window.VERSION] != version) {
        between =
            Math.max(between, queues.unlikelihoodOfBetween(away, window.depth(access), other));
      }
    }
    return otherSourceWeight + between;
  }
}
