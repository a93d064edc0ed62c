package dev.seriate.solver.internal.search.weak;

import dev.seriate.history.Isolation;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What each transaction wrote, and whom each external read may show, on the recording itself. */
final class Footprints {
  /** In place of a source: the operation is no external read of a committed transaction. */
  static final int NONE = -2;

  /** In place of a source: the read has several, and none is chosen. */
  static final int OPEN = -3;

  final Recording history;
  final int[] owners;

  /** For each write or append, the transaction's next one to that key, or -1. */
  final int[] nextChange;

  /** For each operation, the transaction's latest change to that key before it, or -1. */
  final int[] previousChange;

  /** The keys that each transaction changes, and the transactions that change each key. */
  final Groups keysOf;

  final Groups writersOf;

  /** By operation. That of a list is the last other transaction that it shows. */
  final int[] sources;

  final Appenders appenders;

  /** The transactions that leave each version. */
  private final Groups leaving;

  private @Nullable Rule impossible;

  Footprints(Recording history, Isolation isolation) {
    this.history = history;
    int ops = history.opCount();
    owners = new int[ops];
    nextChange = filled(ops, -1);
    previousChange = new int[ops];
    sources = filled(ops, NONE);
    linkChanges();
    int[] keys = filled(ops, -1);
    int[] writers = filled(ops, -1);
    int[] versions = filled(ops, -1);
    for (int op = 0; op < ops; op++) {
      if (isChange(op) && nextChange[op] < 0) {
        keys[op] = history.key(op);
        writers[op] = owners[op];
        versions[op] = history.value(op);
      }
    }
    keysOf = Groups.of(history.size(), writers, keys, ops);
    writersOf = Groups.of(history.keys().size(), keys, owners, ops);
    leaving = leaving(versions);
    findSources();
    appenders = new Appenders(this);
    if (impossible == null) {
      impossible = appenders.arrange();
    }
    if (impossible == null && isolation.includes(Isolation.READ_ATOMIC)) {
      impossible = reread();
    }
  }

  /** Groups the writers of some versions, by operation, under those and the absences they serve. */
  private Groups leaving(int[] versions) {
    IntArrayList left = IntArrayList.wrap(versions);
    IntArrayList writers = IntArrayList.wrap(owners);
    for (int op = 0; history.absences().size() > 0 && op < versions.length; op++) {
      for (int absence :
          versions[op] < 0 ? new int[0] : history.absences().servedBy(versions[op])) {
        left.add(absence);
        writers.add(owners[op]);
      }
    }
    return Groups.of(history.versions().size(), left.elements(), writers.elements(), left.size());
  }

  static int[] filled(int size, int value) {
    int[] values = new int[size];
    Arrays.fill(values, value);
    return values;
  }

  private void linkChanges() {
    int[] latest = filled(history.keys().size(), -1);
    for (int t = 0; t < history.size(); t++) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        int key = history.key(op);
        owners[op] = t;
        previousChange[op] = latest[key] >= history.firstOp(t) ? latest[key] : -1;
        if (!history.isRead(op)) {
          if (previousChange[op] >= 0) {
            nextChange[previousChange[op]] = op;
          }
          latest[key] = op;
        }
      }
    }
  }

  private void findSources() {
    for (int op = 0; op < sources.length && impossible == null; op++) {
      if (history.kind(op) != Recording.READ || !isCommitted(owners[op])) {
        continue;
      } else if (previousChange[op] < 0) {
        sources[op] = onlySource(op);
      }
      if (history.isSecondRow(op)) {
        impossible = new Rule(Rule.Kind.TWICE, new int[] {op, op - 1}, new int[0]);
      } else if (history.isStray(op)
          || (previousChange[op] < 0
              ? sources[op] == NONE
              : !serves(history.value(previousChange[op]), op))) {
        impossible = Rule.on(Rule.Kind.MISREAD, op);
      }
    }
  }

  private int onlySource(int read) {
    int version = history.value(read);
    int source = readsInitialValue(read) ? Fact.INITIAL : NONE;
    for (int i = leaving.start(version); i < leaving.end(version) && source != OPEN; i++) {
      if (leaving.item(i) != owners[read]) {
        source = source == NONE ? leaving.item(i) : OPEN;
      }
    }
    return source;
  }

  /** Finds two reads of one key by one transaction that saw different versions. */
  private @Nullable Rule reread() {
    // For each key, the latest read that says which version it saw.
    int[] exact = filled(history.keys().size(), -1);
    for (int t = 0; t < history.size(); t++) {
      for (boolean absences : new boolean[] {false, true}) {
        for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
          if (sources[op] == NONE || history.readsAbsence(op) != absences) {
            continue;
          }
          int other = exact[history.key(op)];
          if (other >= history.firstOp(t)
              && (isList(op) ? sources[other] != sources[op] : !serves(history.value(other), op))) {
            return new Rule(Rule.Kind.REREAD, new int[] {op, other}, new int[0]);
          }
          exact[history.key(op)] = absences ? other : op;
        }
      }
    }
    return null;
  }

  /** Returns a rule that leaves no alternative, if some read is impossible in every order. */
  @Nullable Rule impossible() {
    return impossible;
  }

  boolean isCommitted(int t) {
    return history.status(t) == Status.COMMITTED;
  }

  /** Returns whether an operation is a write or append by a transaction that did not abort. */
  boolean isChange(int op) {
    return !history.isRead(op) && history.status(owners[op]) != Status.ABORTED;
  }

  boolean isList(int read) {
    return history.kind(read) == Recording.READ_LIST;
  }

  boolean readsInitialValue(int read) {
    return serves(history.initialVersion(history.key(read)), read);
  }

  boolean serves(int version, int read) {
    return history.absences().serves(version, history.value(read));
  }

  /** Returns a transaction's index among the writers of all keys, or a negative number. */
  int slot(int t, int key) {
    return Arrays.binarySearch(writersOf.items(), writersOf.start(key), writersOf.end(key), t);
  }

  /** Returns the transactions that leave each version, in increasing order. */
  Groups leaving() {
    return leaving;
  }

  /** Returns the possible sources of a read of a register, t0 first. */
  int[] candidates(int read) {
    IntArrayList found = new IntArrayList();
    if (readsInitialValue(read)) {
      found.add(Fact.INITIAL);
    }
    for (int t : leaving.get(history.value(read))) {
      if (t != owners[read]) {
        found.add(t);
      }
    }
    return found.toIntArray();
  }

  /** Returns the reads that have several possible sources. */
  int[] openReads() {
    IntArrayList open = new IntArrayList();
    for (int op = 0; op < sources.length; op++) {
      if (sources[op] == OPEN) {
        open.add(op);
      }
    }
    return open.toIntArray();
  }
}
