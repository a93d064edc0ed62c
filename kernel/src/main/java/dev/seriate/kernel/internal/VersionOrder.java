package dev.seriate.kernel.internal;

import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The versions of each key in a commit order, and which of them each read returned. Building it
 * checks C-rule, and that transactions see their own writes.
 *
 * <p>A <em>slot</em> is a place in that order of versions; the slots of all keys share one range.
 */
final class VersionOrder {
  static final int NONE = -1;

  final Recording history;
  final int[] order;
  final int[] positions;

  /** The writers of each key, in commit order. */
  final Groups writers;

  /**
   * For a last write of a key, its slot. For an external read, the slot after that of its source,
   * which may be the end of the key's slots. Otherwise none.
   */
  final int[] slots;

  private final Reads reads;
  private final boolean missesBind;

  /** By slot, the version that its writer left. */
  private final int[] held;

  /** For each register, the slot after the latest so far that left it null. */
  private final int[] afterNull;

  VersionOrder(Recording history, Witness witness, boolean missesBind) {
    this.missesBind = missesBind;
    this.history = history;
    reads = new Reads(history);
    order = witness.order();
    positions = new int[history.size()];
    IntArrayList keys = new IntArrayList();
    IntArrayList owners = new IntArrayList();
    for (int position = 0; position < order.length; position++) {
      int t = order[position];
      positions[t] = position;
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (reads.isLastChange(op)) {
          keys.add(history.key(op));
          owners.add(t);
        }
      }
    }
    writers = Groups.of(history.keys().size(), keys.elements(), owners.elements(), keys.size());
    slots = new int[history.opCount()];
    Arrays.fill(slots, NONE);
    held = new int[keys.size()];
    afterNull = new int[history.keys().size()];
    run(witness.sources());
  }

  private void run(Int2IntMap chosen) {
    int[] next = writers.starts().clone();
    int[] lists = new int[history.keys().size()];
    // For each version and each list, the slot after the latest that held it so far.
    int[] afterVersion = new int[history.versions().size()];
    int[] afterList = new int[history.lists().size()];
    Arrays.fill(afterVersion, NONE);
    Arrays.fill(afterList, NONE);
    for (int key = 0; key < lists.length; key++) {
      lists[key] = history.initialList(key);
      install(history.initialVersion(key), next[key], afterVersion);
    }
    for (int t : order) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (history.isRead(op)
            && (history.binds(t, op) || history.isSwap(op))
            && (missesBind || !history.isMissed(op))) {
          slots[op] =
              history.kind(op) == Recording.READ_LIST
                  ? listSlot(op, afterList, next[history.key(op)])
                  : registerSlot(op, afterVersion, chosen, next[history.key(op)]);
        }
      }
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        int key = history.key(op);
        if (history.kind(op) == Recording.APPEND) {
          lists[key] = history.lists().find(lists[key], history.value(op));
        }
        if (reads.isLastChange(op)) {
          held[next[key]] = history.value(op);
          slots[op] = next[key]++;
          install(history.value(op), next[key], afterVersion);
          if (history.isList(key) && lists[key] >= 0) {
            afterList[lists[key]] = next[key];
          }
        }
      }
    }
  }

  private void install(int version, int slotAfter, int[] afterVersion) {
    afterVersion[version] = slotAfter;
    if (history.versions().isNull(version)) {
      afterNull[history.versions().key(version)] = slotAfter;
    }
  }

  private int listSlot(int read, int[] afterList, int own) {
    int seen = reads.seen(read);
    int key = history.key(read);
    int slot =
        seen == history.initialList(key) ? writers.start(key) : seen <= 0 ? NONE : afterList[seen];
    require(slot != NONE, read, "no transaction before it left that list");
    require(
        seen == history.value(read) || slot == own, read, "its own appends extend another list");
    return slot;
  }

  private int registerSlot(int read, int[] afterVersion, Int2IntMap chosen, int own) {
    require(!history.isStray(read), read, "its scan cannot return that row");
    if (!reads.isExternal(read)) {
      require(reads.isPossible(read), read, "it had itself written another value");
      return NONE;
    } else if (!chosen.containsKey(read)) {
      int slot =
          history.isMissed(read)
              ? afterLatestMismatch(read, own)
              : afterVersion[history.value(read)];
      require(slot != NONE, read, "no transaction before it left that value");
      return slot;
    }
    int source = chosen.get(read);
    int key = history.key(read);
    if (source == Fact.INITIAL) {
      require(
          Reads.serves(history, history.initialVersion(key), read),
          read,
          "the key starts with another value");
      return writers.start(key);
    }
    // A write has its slot only once its transaction has had its turn.
    int write = lastChange(source, key);
    require(
        write != NONE && slots[write] != NONE && Reads.serves(history, history.value(write), read),
        read,
        "its source does not precede it, or left another value");
    return slots[write] + 1;
  }

  /** Returns the slot after the latest version, before a slot, that fails a scan's condition. */
  private int afterLatestMismatch(int miss, int own) {
    int key = history.key(miss);
    int floor = Math.max(afterNull[key], writers.start(key));
    int slot = history.scans().of(miss).asked().asksOfValues() ? own : floor;
    while (slot > floor && !Reads.serves(history, held[slot - 1], miss)) {
      slot--;
    }
    return slot > writers.start(key) || Reads.serves(history, history.initialVersion(key), miss)
        ? slot
        : NONE;
  }

  /** Returns a transaction's last write or append to a key, or none. */
  private int lastChange(int t, int key) {
    for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
      if (history.key(op) == key && reads.isLastChange(op)) {
        return op;
      }
    }
    return NONE;
  }

  /** Returns the position of the writer in a slot of a key: -1 before them, and the end after. */
  int position(int key, int slot) {
    return slot < writers.start(key)
        ? -1
        : slot < writers.end(key) ? positions[writers.item(slot)] : order.length;
  }

  boolean isExternalRead(int op) {
    return slots[op] != NONE && history.isRead(op);
  }

  boolean isLastChange(int op) {
    return slots[op] != NONE && !history.isRead(op);
  }

  /** Rejects a read because its reader must see the writer in a slot. */
  void missed(int read, int slot) {
    int writer = writers.item(slot);
    throw new Rejected(
        Fault.ofRead(
            Fault.Kind.V_RULE,
            history,
            read,
            writer,
            "but it must see the later write of " + history.id(writer)));
  }

  private void require(boolean holds, int read, String otherwise) {
    if (!holds) {
      throw new Rejected(
          Fault.ofRead(Fault.Kind.C_RULE, history, read, Fault.NONE, "but " + otherwise));
    }
  }
}
