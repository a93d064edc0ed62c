package dev.seriate.solver.internal.search.merge;

import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;

/**
 * The committed transactions of each session, which a {@link SessionMerge} takes from the back. A
 * transaction is named by its <em>place</em> in the concatenation of the sessions.
 */
final class SessionQueues {
  final Recording history;
  final Groups members;
  final int sessions;

  /** By session: the place of its last transaction that is not yet taken, its <em>head</em>. */
  final int[] heads;

  /** By session: how many transactions run in all for each of its own. */
  final float[] paces;

  SessionQueues(Recording history) {
    this.history = history;
    sessions = history.sessions().size();
    int[] owners = new int[history.size()];
    for (int t = 0; t < owners.length; t++) {
      owners[t] = history.status(t) == Status.COMMITTED ? history.session(t) : -1;
    }
    members = Groups.ofIndexes(sessions, owners, owners.length);
    heads = new int[sessions];
    paces = new float[sessions];
    for (int session = 0; session < sessions; session++) {
      heads[session] = members.end(session) - 1;
      paces[session] = (float) size() / Math.max(1, members.size(session));
    }
  }

  int size() {
    return members.items().length;
  }

  boolean isEmpty(int session) {
    return heads[session] < members.start(session);
  }

  /**
   * Returns a transaction's <em>depth</em>: about how many transactions of all sessions ran between
   * it and the heads.
   */
  int depth(int session, int place) {
    return (int) ((heads[session] - place) * paces[session]);
  }

  /**
   * Returns how unlikely it is that the deeper of two transactions ran later, as a negative
   * log-likelihood in units of depth. Depths err as random walks do, so this is the squared gap
   * over the variance.
   */
  int unlikelihood(int near, int far) {
    return far <= near
        ? 0
        : (int) ((long) (far - near) * (far - near) / ((long) far + near + 2L * sessions));
  }

  /**
   * Returns how unlikely it is that the transaction at the middle depth ran outside the other two.
   */
  int unlikelihoodOfOutside(int near, int middle, int far) {
    return Math.min(unlikelihood(near, middle), unlikelihood(middle, far));
  }

  int session(int place) {
    return Groups.lastAtMost(members.starts(), place);
  }

  boolean isTaken(int place) {
    return place > heads[session(place)];
  }

  /**
   * Returns the version that a transaction leaves in a key, or the one that it reads first; or -1.
   */
  int version(int place, int key, boolean written) {
    int t = members.item(place);
    int version = -1;
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (history.key(op) == key && history.isRead(op) != written && (written || version < 0)) {
        version = history.value(op);
      }
    }
    return version;
  }
}
