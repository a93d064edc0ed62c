package dev.seriate.history.internal.format.lines;

import dev.seriate.history.internal.format.Chunk;
import dev.seriate.history.internal.format.Tokenizer;
import dev.seriate.history.internal.model.Recording;
import java.nio.charset.StandardCharsets;

/**
 * Scans a native transaction of reads, writes and appends whose scalars are integers, null or
 * strings without escapes.
 *
 * <p>Its tokens are the {@link #FIELDS}, each a scalar, and then for each operation its kind, key
 * and value. A scalar takes two: its type, and an integer or the place of a string. A list is its
 * length in the same way, followed by its elements.
 */
final class JsonTokenizer extends Tokenizer {
  static final int ID = 0;
  static final int SESSION = 1;
  static final int STATUS = 2;
  static final int START = 3;
  static final int END = 4;
  static final int FIELDS = 5;

  static final int NULL = 0;
  static final int INTEGER = 1;
  static final int STRING = 2;
  static final int LIST = 3;

  private static final byte[][] NAMES = {
    ascii("\"id\""),
    ascii("\"session\""),
    ascii("\"status\""),
    ascii("\"start\""),
    ascii("\"end\""),
    ascii("\"ops\"")
  };
  private static final byte[] NULL_WORD = ascii("null");
  private static final byte[] APPEND = ascii("\"append\"");

  /** The type of the scalar that was read last, whose second token is the number. */
  private int type;

  @Override
  protected boolean line() {
    int first = count;
    for (int i = 0; i < 2 * FIELDS; i++) {
      emit(NULL);
    }
    int present = 0;
    if (!accept('{')) {
      return false;
    }
    do {
      int field = 0;
      peek();
      while (field < NAMES.length && !accept(NAMES[field])) {
        field++;
      }
      if (field == NAMES.length
          || (present & 1 << field) != 0
          || !accept(':')
          || !(field == FIELDS ? operations() : scalar())) {
        return false;
      }
      present |= 1 << field;
      if (field < FIELDS) {
        tokens[first + 2 * field] = type;
        tokens[first + 2 * field + 1] = number;
      }
    } while (accept(','));
    return accept('}')
        && (present & 1 << FIELDS) != 0
        && tokens[first + 2 * ID] != NULL
        && tokens[first + 2 * STATUS] != INTEGER
        && tokens[first + 2 * START] != STRING
        && tokens[first + 2 * END] != STRING;
  }

  private boolean operations() {
    if (!accept('[')) {
      return false;
    } else if (accept(']')) {
      return true;
    }
    do {
      if (!operation()) {
        return false;
      }
    } while (accept(','));
    return accept(']');
  }

  private boolean operation() {
    if (!accept('[') || peek() != '"') {
      return false;
    }
    int letter = bytes[at + 1];
    if ((letter == 'r' || letter == 'w') && bytes[at + 2] == '"') {
      at += 3;
    } else if (!accept(APPEND)) {
      return false;
    }
    emit(letter == 'r' ? Recording.READ : letter == 'w' ? Recording.WRITE : Recording.APPEND);
    return accept(',')
        && item()
        && type != NULL
        && accept(',')
        && ((letter == 'r' && accept('[')) ? list() : item())
        && accept(']');
  }

  private boolean list() {
    emit(LIST);
    emit(0);
    int first = count;
    if (accept(']')) {
      return true;
    }
    do {
      if (!item()) {
        return false;
      }
    } while (accept(','));
    tokens[first - 1] = (count - first) / 2L;
    return accept(']');
  }

  private boolean item() {
    if (!scalar()) {
      return false;
    }
    emit(type);
    emit(number);
    return true;
  }

  private boolean scalar() {
    int c = peek();
    type = c == '"' ? STRING : c == 'n' ? NULL : INTEGER;
    return c == '"' ? string() : c == 'n' ? accept(NULL_WORD) : integer();
  }

  private boolean string() {
    int start = ++at;
    // A byte outside ASCII is negative.
    while (bytes[at] >= ' ' && bytes[at] != '"' && bytes[at] != '\\') {
      at++;
    }
    number = (long) start << 32 | (at - start);
    return bytes[at++] == '"';
  }

  static String text(Chunk chunk, long place) {
    return new String(chunk.bytes, (int) (place >> 32), (int) place, StandardCharsets.ISO_8859_1);
  }
}
