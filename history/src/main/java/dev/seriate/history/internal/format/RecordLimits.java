package dev.seriate.history.internal.format;

import dev.seriate.history.InvalidHistoryException;

/** Follows one record to its end without keeping any of it, and refuses it if it passes a limit. */
public final class RecordLimits {
  private final Reading reading;
  private final long line;
  private final boolean isLine;
  private long length;
  private int depth;
  private boolean ended;
  private boolean inComment;
  private boolean escaped;

  /** The length of the open string, or -1 outside of one. */
  private long string = -1;

  private int hexDigits;

  private RecordLimits(Reading reading, long line, boolean isLine) {
    this.reading = reading;
    this.line = line;
    this.isLine = isLine;
  }

  static RecordLimits ofLine(Reading reading, long line) {
    return new RecordLimits(reading, line, true);
  }

  /** Measures JSON or EDN, up to the bracket that closes the first. */
  public static RecordLimits ofBrackets(Reading reading, long line) {
    return new RecordLimits(reading, line, false);
  }

  static InvalidHistoryException tooLong(Reading reading, long line) {
    return reading.error(
        line,
        "expected a record of at most " + Limits.RECORD_CHARS + " characters, which is the limit");
  }

  long length() {
    return length;
  }

  /** Takes the next characters, and returns whether the record has ended. */
  public boolean measure(String chars) {
    int at = 0;
    for (; at < chars.length() && !ended; at++) {
      char c = chars.charAt(at);
      if (isLine) {
        ended = c == '\n' || c == '\r';
      } else if (string >= 0) {
        inString(c);
      } else {
        outside(c);
      }
    }
    length += isLine && ended ? at - 1 : at;
    if (length > Limits.RECORD_CHARS) {
      throw tooLong(reading, line);
    }
    return ended;
  }

  private void inString(char c) {
    if (escaped) {
      escaped = false;
      hexDigits = c == 'u' ? 4 : 0;
    } else if (c == '"') {
      string = -1;
      hexDigits = 0;
    } else if (hexDigits > 0 && c != '\\') {
      hexDigits--;
    } else {
      escaped = c == '\\';
      if (++string > Limits.TOKEN_CHARS) {
        throw reading.tokenTooLong(line);
      }
    }
  }

  private void outside(char c) {
    if (escaped || inComment) {
      escaped = false;
      inComment &= c != '\n' && c != '\r';
      return;
    }
    switch (c) {
      case '"' -> string = 0;
      case ';' -> inComment = true;
      case '\\' -> escaped = true;
      case ']', '}', ')' -> ended = --depth <= 0;
      case '[', '{', '(' -> {
        if (++depth > Limits.NESTING) {
          throw reading.nestedTooDeep(line);
        }
      }
      default -> {}
    }
  }
}
