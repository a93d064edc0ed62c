package dev.seriate.history.internal.format.research;

import dev.seriate.history.internal.format.Tokenizer;
import dev.seriate.history.internal.model.Recording;

/** Scans {@code r(1,2,3,4)} into its kind, key, value, session and transaction. */
final class PlumeTokenizer extends Tokenizer {
  @Override
  protected boolean line() {
    int letter = bytes[at];
    if ((letter != 'r' && letter != 'w') || bytes[at + 1] != '(') {
      return false;
    }
    at += 2;
    emit(letter == 'r' ? Recording.READ : Recording.WRITE);
    for (int i = 0; i < 3; i++) {
      if (!field(',')) {
        return false;
      }
    }
    return field(')');
  }

  private boolean field(char end) {
    if (peek() == '\n' || !integer() || bytes[at] != end) {
      return false;
    }
    at++;
    emit(number);
    return true;
  }
}
