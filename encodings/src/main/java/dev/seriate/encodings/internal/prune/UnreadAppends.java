package dev.seriate.encodings.internal.prune;

import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Puts each append that no read shows after the last one that is shown. V-rule says the same, but
 * only by passing along the list, one appender a round.
 */
final class UnreadAppends {
  private UnreadAppends() {}

  static void order(ForcedOrder forced) {
    NormalForm form = forced.form();
    Recording history = form.history();
    ListValues lists = history.lists();
    int[] longest = new int[form.keyCount()];
    Arrays.fill(longest, ListValues.EMPTY);
    for (int read = 0; read < form.readCount(); read++) {
      int op = form.readOp(read);
      if (history.kind(op) == Recording.READ_LIST
          && lists.length(history.value(op)) > lists.length(longest[history.key(op)])) {
        longest[history.key(op)] = history.value(op);
      }
    }
    BitSet shown = new BitSet();
    for (int key = 0; key < longest.length; key++) {
      if (longest[key] != ListValues.EMPTY) {
        follow(forced, key, lists.elements(longest[key]), shown);
      }
    }
  }

  private static void follow(ForcedOrder forced, int key, int[] elements, BitSet shown) {
    NormalForm form = forced.form();
    Groups appenders = form.writersOfVersion();
    int last = -1;
    for (int element : elements) {
      if (appenders.size(element) == 1) {
        last = appenders.item(appenders.start(element));
        shown.set(element);
      }
    }
    int read = last < 0 ? -1 : readOf(form, last, key);
    Groups writers = form.writersOfKey();
    for (int i = writers.start(key); read >= 0 && i < writers.end(key); i++) {
      int writer = writers.item(i);
      if (!shown.get(form.writeVersion(form.write(writer, key)))) {
        forced.add(last, writer, ForcedOrder.Reason.OVERWRITER, read);
      }
    }
  }

  private static int readOf(NormalForm form, int node, int key) {
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      if (form.readKey(read) == key) {
        return read;
      }
    }
    return -1;
  }
}
