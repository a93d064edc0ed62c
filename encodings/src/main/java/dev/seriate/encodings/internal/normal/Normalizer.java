package dev.seriate.encodings.internal.normal;

import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;

/** The reads and writes of a {@link NormalForm}, derived from the history's index. */
final class Normalizer {
  final Accesses reads;
  final Accesses writes;
  final Groups writersOfVersion;
  final Groups writersOfKey;

  private final HistoryIndex index;
  private final Recording history;
  private final ShadowKeys shadows;

  /** Takes the recording's transaction for each node. */
  Normalizer(HistoryIndex index, ShadowKeys shadows, int[] transactions) {
    this.index = index;
    this.shadows = shadows;
    history = index.history();
    long mostWrites = index.lastWriteCount + shadows.writeCount();
    if (mostWrites > Integer.MAX_VALUE - 8) {
      throw new LimitReached(LimitReached.outOfMemory());
    }
    reads = new Accesses(transactions.length, index.readCount + index.appendCount);
    writes = new Accesses(transactions.length, (int) mostWrites);
    for (int node = 0; node < transactions.length; node++) {
      collect(node, transactions[node]);
    }
    writersOfVersion =
        Groups.of(shadows.versionCount(), writes.versions, writes.nodes, writes.size);
    writersOfKey = Groups.of(shadows.keyCount(), writes.keys, writes.nodes, writes.size);
  }

  private void collect(int node, int t) {
    Groups stated = shadows.statedOfKey();
    for (int op = history.firstOp(t), end = history.firstOp(t + 1); op < end; op++) {
      int key = history.key(op);
      int version = index.version(op);
      if (version >= 0
          && !index.rereads.get(op)
          && !(history.isMissed(op) && shadows.omits(version))) {
        reads.add(node, history.readsAbsence(op) ? shadows.keyOf(version) : key, version, op);
      } else if (index.isLastWrite(op)) {
        writes.add(node, key, history.value(op), op);
        for (int i = stated.start(key); i < stated.end(key); i++) {
          int absence = stated.item(i);
          writes.add(node, shadows.keyOf(absence), shadows.shadow(history.value(op), absence), op);
        }
      }
    }
    for (int write = writes.firsts[node]; index.appendCount > 0 && write < writes.size; write++) {
      if (history.kind(writes.ops[write]) == Recording.APPEND) {
        addImpliedRead(node, writes.keys[write], writes.versions[write]);
      }
    }
    reads.firsts[node + 1] = reads.size;
    writes.firsts[node + 1] = writes.size;
  }

  private void addImpliedRead(int node, int key, int appended) {
    int witness = index.lists().witness(appended);
    if (witness < 0) {
      return;
    }
    int extended = index.lists().predecessor(key, appended);
    for (int read = reads.firsts[node]; read < reads.size; read++) {
      if (reads.versions[read] == extended) {
        return;
      }
    }
    reads.add(node, key, extended, witness);
  }
}
