package dev.seriate.solver.internal.search.merge;

import dev.seriate.history.internal.model.Recording;
import java.util.Arrays;

/** The external reads and last writes of the transactions near the heads, in linked lists. */
final class Window {
  static final byte READ = 1;
  static final byte WRITE = 2;

  /** A read whose transaction then writes the key. */
  static final byte REPLACED = 3;

  // An access takes four ints.
  static final int NEXT = 0;
  static final int VERSION = 1;
  static final int PLACE = 2;

  static final int SESSION = 3;

  /** For each operation that has been in the window: one of the three roles, or 0. */
  final byte[] roles;

  /**
   * The first access of each list, or 0: the writes of each key, then the reads by their version.
   */
  private final int[] firsts;

  private final int keys;
  private final int readLists;

  int[] accesses = new int[1024];

  private final SessionQueues queues;
  private final Recording history;
  private final int depth;
  private int used = 4;
  private int free;

  /** By session, the earliest place that has come in. */
  private final int[] loaded;

  /** By key, the operation on it that was seen last. */
  private final int[] seen;

  Window(SessionQueues queues, int depth) {
    this.queues = queues;
    this.depth = depth;
    history = queues.history;
    roles = new byte[history.opCount()];
    keys = history.keys().size();
    readLists = 2 * Integer.highestOneBit((int) (operations() / 2 + 1));
    firsts = new int[keys + readLists];
    seen = new int[keys];
    Arrays.fill(seen, -1);
    loaded = new int[queues.sessions];
    for (int session = 0; session < loaded.length; session++) {
      loaded[session] = queues.members.end(session);
      fill(session);
    }
  }

  /** Returns about how many operations it holds. */
  long operations() {
    return (long) history.opCount() * Math.min(depth, queues.size()) / history.size();
  }

  void fill(int session) {
    while (loaded[session] > queues.members.start(session)
        && queues.depth(session, loaded[session]) <= depth) {
      int place = --loaded[session];
      findRoles(queues.members.item(place));
      add(session, place);
    }
  }

  private void findRoles(int t) {
    int first = history.firstOp(t);
    int end = history.firstOp(t + 1);
    for (int op = first; op < end; op++) {
      int key = history.key(op);
      int before = seen[key] >= first && seen[key] < end ? seen[key] : -1;
      if (history.kind(op) == Recording.WRITE) {
        if (before >= 0) {
          roles[before] = roles[before] == READ ? REPLACED : 0;
        }
        roles[op] = WRITE;
        seen[key] = op;
      } else if (before < 0) {
        roles[op] = READ;
        seen[key] = op;
      }
    }
  }

  void add(int session, int place) {
    int t = queues.members.item(place);
    for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
      if (roles[op] != 0) {
        int access = free != 0 ? free : allocate();
        int list = list(op);
        int[] all = accesses;
        free = all[access + NEXT];
        all[access + NEXT] = firsts[list];
        all[access + VERSION] = history.value(op);
        all[access + PLACE] = place;
        all[access + SESSION] = session;
        firsts[list] = access;
      }
    }
  }

  private int allocate() {
    if (used == accesses.length) {
      accesses = Arrays.copyOf(accesses, 2 * used);
    }
    used += 4;
    return used - 4;
  }

  private int list(int op) {
    return roles[op] == WRITE ? history.key(op) : readList(history.value(op));
  }

  private int readList(int version) {
    return keys + (version & (readLists - 1));
  }

  int firstWrite(int key) {
    return firsts[key];
  }

  /** Returns the first of some reads, among which are all those of a version. */
  int firstRead(int version) {
    return firsts[readList(version)];
  }

  void remove(int op, int place) {
    int[] all = accesses;
    int list = list(op);
    int before = 0;
    int access = firsts[list];
    while (all[access + PLACE] != place) {
      before = access;
      access = all[access + NEXT];
    }
    if (before == 0) {
      firsts[list] = all[access + NEXT];
    } else {
      all[before + NEXT] = all[access + NEXT];
    }
    all[access + NEXT] = free;
    free = access;
  }

  int depth(int access) {
    return queues.depth(accesses[access + SESSION], accesses[access + PLACE]);
  }

  /** Returns the write of a version that is nearest the heads, other than a transaction's; or 0. */
  int nearestWrite(int key, int version, int except) {
    int[] all = accesses;
    int nearest = 0;
    for (int access = firsts[key]; access != 0; access = all[access + NEXT]) {
      if (all[access + VERSION] == version
          && all[access + PLACE] != except
          && (nearest == 0 || depth(access) < depth(nearest))) {
        nearest = access;
      }
    }
    return nearest;
  }
}
