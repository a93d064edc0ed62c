package dev.seriate.encodings.internal.order;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;

/**
 * Endpoint comparability in a partial order whose linear extension satisfies both rules.
 *
 * <p>Along the extension, cut each key's writers at the versions that are read. By induction it is
 * enough that a version's readers precede the writers up to the next cut, and that its writer
 * follows those back to the previous cut. Writers that an edge links need one question between
 * them, which makes this near-linear for orders that come from locks or view chains.
 */
final class Comparability {
  private final NormalForm form;
  private final Precedence partial;

  /** Each key's writers along the extension. */
  private final Groups writers;

  /** The reads of each version: those of {@code writers.item(i)} at i, those of t0 after them. */
  private final Groups reads;

  Comparability(NormalForm form, int[] order, int[] sources, Precedence partial) {
    this.form = form;
    this.partial = partial;
    int[] next = form.writersOfKey().starts().clone();
    int[] items = new int[form.writeCount()];
    int[] versionOf = new int[form.readCount()];
    for (int node : order) {
      for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
        int key = form.readKey(read);
        versionOf[read] = sources[read] == NormalForm.INITIAL ? items.length + key : next[key] - 1;
      }
      for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
        items[next[form.writeKey(write)]++] = form.transaction(node);
      }
    }
    writers = new Groups(form.writersOfKey().starts(), items);
    reads = Groups.ofIndexes(items.length + form.keyCount(), versionOf, versionOf.length);
  }

  /** Returns a read with a competing writer that is unordered with an endpoint, or -1. */
  int firstUnorderedRead() {
    int failed = -1;
    for (int key = 0; key < form.keyCount() && failed < 0; key++) {
      failed = checkLater(form.writeCount() + key, writers.start(key), key);
      for (int at = writers.start(key); at < writers.end(key) && failed < 0; at++) {
        if (reads.size(at) > 0) {
          failed =
              earlierPrecede(at, key) ? checkLater(at, at + 1, key) : reads.item(reads.start(at));
        }
      }
    }
    return failed;
  }

  private boolean earlierPrecede(int source, int key) {
    int anchor = source;
    for (int at = source - 1; at >= writers.start(key); at--) {
      if (partial.adjacent(writers.item(at), writers.item(at + 1))) {
        anchor = at + 1;
      } else if (!partial.adjacent(writers.item(at), writers.item(anchor))
          && !partial.before(writers.item(at), writers.item(source))) {
        return false;
      }
      if (reads.size(at) > 0) {
        break;
      }
    }
    return true;
  }

  private int checkLater(int version, int first, int key) {
    int anchor = -1;
    for (int at = first; at < writers.end(key) && reads.size(version) > 0; at++) {
      int writer = writers.item(at);
      if (at > first && partial.adjacent(writers.item(at - 1), writer)) {
        anchor = at - 1;
      } else if (anchor < 0 || !partial.adjacent(writers.item(anchor), writer)) {
        for (int i = reads.start(version); i < reads.end(version); i++) {
          int reader = form.transaction(form.reader(reads.item(i)));
          if (reader != writer && !partial.before(reader, writer)) {
            return reads.item(i);
          }
        }
      }
      if (reads.size(at) > 0) {
        break;
      }
    }
    return -1;
  }
}
