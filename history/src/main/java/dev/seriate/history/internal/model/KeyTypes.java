package dev.seriate.history.internal.model;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import java.util.BitSet;

/**
 * Whether each key is a register or a list, which only the whole history tells.
 *
 * @param lists the keys that are lists
 * @param initialVersions each key's first version; for a list, one that stands for its first state
 * @param initialLists each list's first elements
 */
record KeyTypes(BitSet lists, int[] initialVersions, int[] initialLists) {
  /** Settles the types, turns null reads of lists into empty reads, and refuses misuse. */
  static KeyTypes settle(RecordingBuilder history) {
    int keys = history.keys.size();
    KeyTypes types = new KeyTypes(new BitSet(), new int[keys], new int[keys]);
    BitSet registers = types.findLists(history);
    BitSet appended = new BitSet();
    for (int key = 0; key < keys; key++) {
      types.settleInitial(history, key, registers.get(key), appended);
    }
    boolean anyList = !types.lists.isEmpty();
    for (int t = 0; t < history.size(); t++) {

      for (int op = history.firstOps.getInt(t);
          anyList && op < history.firstOps.getInt(t + 1);
          op++) {
        if (types.lists.get(history.ops.keys[op])) {
          types.settleListOp(history, t, op, appended);
        }
      }
    }
    return types;
  }

  /** An array is a list unless its key is written. Returns the keys that are registers for that. */
  private BitSet findLists(RecordingBuilder history) {
    // By key, a bit for each kind of operation on it.
    byte[] kinds = new byte[initialLists.length];
    for (int op = 0; op < history.ops.size; op++) {
      int kind = history.ops.kinds[op] & Recording.KIND;
      // A scan's row is a register's, even if it holds an array.
      boolean row =
          kind == Recording.READ
              && !history.scans.isEmpty()
              && history.versions.value(history.ops.values[op]) instanceof Value.Items;
      kinds[history.ops.keys[op]] |= (byte) (1 << (row ? Recording.WRITE : kind));
    }
    BitSet registers = new BitSet();
    boolean anyArray = false;
    Recording whole = history.whole;
    for (int key = 0; key < kinds.length; key++) {
      int inWhole = whole == null ? -1 : whole.keys().find(history.keys.get(key));
      if (whole != null && inWhole >= 0) {
        history.initials.put(key, whole.initialValue(inWhole));
      }
      if (kinds[key] == 0 && !history.scans.isEmpty()) {
        // Only a scan's bounds name it, and asking for a key does not give it a row.
        history.initials.putIfAbsent(key, Value.NULL);
      }
      boolean readAsArray = (kinds[key] & 1 << Recording.READ_LIST) != 0;
      if ((kinds[key] & 1 << Recording.APPEND) != 0) {
        lists.set(key);
      } else if ((kinds[key] & 1 << Recording.WRITE) != 0
          || (whole != null && inWhole >= 0 && !whole.isList(inWhole))) {
        registers.set(key);
        anyArray |= readAsArray;
      } else if (readAsArray) {
        lists.set(key);
      } else if (inWhole < 0
          && history.initials.get(key) instanceof Value.Items
          && isInAScan(history, key)) {
        // It starts as an array and is never used as a list, so it is a row like any other.
        registers.set(key);
      }
    }
    if (anyArray) {
      readArrays(history, registers);
    }
    return registers;
  }

  private static boolean isInAScan(RecordingBuilder history, int key) {
    return history.scans.stream()
        .anyMatch(scan -> scan.asked().keys().contains(history.keys.get(key)));
  }

  private static void readArrays(RecordingBuilder history, BitSet registers) {
    BitSet read = new BitSet();
    for (int op = 0; op < history.ops.size; op++) {
      int key = history.ops.keys[op];
      if (history.ops.kinds[op] == Recording.READ_LIST && registers.get(key)) {
        history.ops.kinds[op] = Recording.READ;
        history.ops.values[op] =
            history.version(key, history.lists.value(history.ops.values[op], history.versions));
        read.set(key);
      }
    }
    for (int op = 0; op < history.ops.size; op++) {
      if (history.ops.kinds[op] == Recording.WRITE
          && history.versions.value(history.ops.values[op]) instanceof Value.Items) {
        read.clear(history.ops.keys[op]);
      }
    }
    read.stream()
        .filter(key -> !(history.initials.get(key) instanceof Value.Items))
        .findFirst()
        .ifPresent(
            key ->
                history.warn(
                    history.headers.describe(firstUser(history, key))
                        + ": key "
                        + history.keys.get(key)
                        + " is read as an array, but no array is written to it; if it is a list, record appends in place of writes"));
  }

  private void settleInitial(RecordingBuilder history, int key, boolean register, BitSet appended) {
    Value declared = history.initials.get(key);
    if (declared instanceof Value.Items items && !register) {
      lists.set(key);
      initialLists[key] = history.list(key, items);
      for (int element : history.lists.elements(initialLists[key])) {
        appended.set(element);
      }
    } else if (lists.get(key) && declared != null && !(declared instanceof Value.Null)) {
      throw invalid(
          history,
          firstUser(history, key),
          "key "
              + history.keys.get(key)
              + " is used as a list, so expected a list as its initial value, found "
              + declared);
    }
    Value first = declared == null ? history.defaultInitial : declared;
    initialVersions[key] = history.version(key, lists.get(key) ? Value.NULL : first);
  }

  private static int firstUser(RecordingBuilder history, int key) {
    int t = 0;
    for (int op = 0; history.ops.keys[op] != key || op >= history.firstOps.getInt(t + 1); ) {
      if (op >= history.firstOps.getInt(t + 1)) {
        t++;
      } else {
        op++;
      }
    }
    return t;
  }

  private void settleListOp(RecordingBuilder history, int t, int op, BitSet appended) {
    int kind = history.ops.kinds[op] & Recording.KIND;
    int version = history.ops.values[op];
    Value key = history.keys.get(history.ops.keys[op]);
    if (kind == Recording.READ && history.versions.isNull(version)) {
      history.ops.kinds[op] = Recording.READ_LIST | Recording.AS_NULL;
      history.ops.values[op] = ListValues.EMPTY;
    } else if (kind == Recording.READ || kind == Recording.WRITE) {
      throw invalid(
          history,
          t,
          "key "
              + key
              + " is a list elsewhere, so expected an append or a read of a list, found a "
              + (kind == Recording.READ ? "read of " : "write of ")
              + history.versions.value(version));
    } else if (kind == Recording.APPEND && history.versions.isNull(version)) {
      throw invalid(history, t, "expected an element to append to key " + key + ", found null");
    } else if (kind == Recording.APPEND && history.headers.status(t) != Status.ABORTED) {
      if (appended.get(version)) {
        throw invalid(
            history,
            t,
            "expected a new element for key "
                + key
                + ", but "
                + history.versions.value(version)
                + " is appended twice; make the elements of each list unique");
      }
      appended.set(version);
    }
  }

  private static InvalidHistoryException invalid(RecordingBuilder history, int t, String problem) {
    return new InvalidHistoryException(history.headers.describe(t) + ": " + problem);
  }
}
