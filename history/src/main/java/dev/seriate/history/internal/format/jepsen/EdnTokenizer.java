package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.internal.format.Tokenizer;
import dev.seriate.history.internal.model.Recording;

/**
 * Scans a Jepsen operation of a client that has only the usual fields, and reads, writes and
 * appends integers, or is a single operation on integers. {@link PackedOp} says what the tokens
 * are.
 */
final class EdnTokenizer extends Tokenizer {
  private static final int F = PackedOp.FIELDS;
  private static final int VALUE = F + 1;
  private static final int NEEDED = 1 << PackedOp.TYPE | 1 << PackedOp.PROCESS;

  private static final byte[] TAG = ascii("#jepsen.history.Op");
  private static final byte[][] NAMES = {
    ascii(":index "),
    ascii(":time "),
    ascii(":process "),
    ascii(":type "),
    ascii(":f "),
    ascii(":value ")
  };
  private static final byte[][] TYPES = {
    ascii(":invoke"), ascii(":ok"), ascii(":fail"), ascii(":info")
  };
  private static final byte[][] FUNCTIONS =
      PackedOp.FUNCTIONS.stream().map(f -> ascii(":" + f)).toArray(byte[][]::new);
  private static final byte[] APPEND = ascii(":append ");
  private static final byte[] NIL = ascii("nil");

  /** A keyed swap, [key [old new]], nests deepest. */
  private static final int MOST_DEPTH = 2;

  private int function;
  private boolean isTransaction;

  @Override
  protected boolean line() {
    int first = count;
    for (int i = 0; i < PackedOp.FIELDS; i++) {
      emit(-1);
    }
    accept(TAG);
    if (bytes[at++] != '{') {
      return false;
    }
    int present = 0;
    function = 0;
    isTransaction = false;
    while (skipBlanks() != '}') {
      int field = name();
      if (field < 0 || (present & 1 << field) != 0 || !field(field)) {
        return false;
      }
      present |= 1 << field;
      if (field < PackedOp.FIELDS) {
        tokens[first + field] = number;
      }
    }
    at++;
    tokens[first + PackedOp.TYPE] |= (long) function << PackedOp.F_SHIFT;
    return (present & NEEDED) == NEEDED && isTransaction == (function == 0);
  }

  private int skipBlanks() {
    int c = bytes[at];
    while (c == ' ' || c == ',') {
      c = bytes[++at];
    }
    return c;
  }

  private int name() {
    if (bytes[at] != ':') {
      return -1;
    }
    int field =
        switch (bytes[at + 1]) {
          case 'i' -> PackedOp.INDEX;
          case 't' -> bytes[at + 2] == 'i' ? PackedOp.TIME : PackedOp.TYPE;
          case 'p' -> PackedOp.PROCESS;
          case 'f' -> F;
          default -> VALUE;
        };
    return accept(NAMES[field]) ? field : -1;
  }

  private boolean field(int field) {
    if (field == VALUE) {
      isTransaction = bytes[at] == '[' && (bytes[at + 1] == '[' || bytes[at + 1] == ' ');
      return isTransaction ? microOps() : single(0);
    } else if (field == F) {
      function = oneOf(FUNCTIONS) ? (int) number : -1;
      return function >= 0 && endsWord();
    }
    return (field == PackedOp.TYPE ? oneOf(TYPES) : integer()) && endsWord();
  }

  private boolean single(int depth) {
    if (accept(NIL)) {
      emit(PackedOp.NIL);
      return endsWord();
    } else if (bytes[at] != '[') {
      emit(PackedOp.INTEGER);
      return item();
    }
    emit(PackedOp.LIST);
    for (at++; skipBlanks() != ']'; ) {
      if (depth == MOST_DEPTH || !single(depth + 1)) {
        return false;
      }
    }
    at++;
    emit(PackedOp.END);
    return true;
  }

  private boolean oneOf(byte[][] words) {
    for (int i = 0; i < words.length; i++) {
      if (accept(words[i])) {
        number = i;
        return true;
      }
    }
    return false;
  }

  private boolean endsWord() {
    int c = bytes[at];
    return c == ' ' || c == ',' || c == ']' || c == '}';
  }

  private boolean microOps() {
    if (bytes[at++] != '[' || skipBlanks() != '[') {
      return false;
    }
    while (skipBlanks() == '[') {
      if (!microOp()) {
        return false;
      }
    }
    return bytes[at++] == ']';
  }

  private boolean microOp() {
    if (bytes[++at] != ':') {
      return false;
    }
    int letter = bytes[at + 1];
    if ((letter == 'r' || letter == 'w') && bytes[at + 2] == ' ') {
      at += 3;
    } else if (!accept(APPEND)) {
      return false;
    }
    int head = count;
    emit(0);
    if (!item()) {
      return false;
    }
    int shape;
    int c = skipBlanks();
    if (c == '[' && letter == 'r') {
      shape = PackedOp.LIST;
      for (at++; skipBlanks() != ']'; ) {
        if (!item()) {
          return false;
        }
      }
      at++;
    } else {
      shape = c == 'n' ? PackedOp.NIL : PackedOp.INTEGER;
      if (!(c == 'n' ? accept(NIL) : item())) {
        return false;
      }
    }
    tokens[head] =
        PackedOp.head(
            letter == 'r' ? Recording.READ : letter == 'w' ? Recording.WRITE : Recording.APPEND,
            shape,
            count - head);
    return bytes[at++] == ']';
  }

  private boolean item() {
    if (!integer() || !endsWord()) {
      return false;
    }
    emit(number);
    return true;
  }
}
