package dev.seriate.cli;

import java.io.InputStream;
import java.io.PrintWriter;

/**
 * The streams of one run, so that tests can supply their own.
 *
 * @param in standard input
 * @param out results
 * @param err progress, warnings and errors
 * @param terminal whether a person is watching {@code err}
 */
record Console(InputStream in, PrintWriter out, PrintWriter err, boolean terminal) {
  void warn(String message) {
    say("warning: " + message);
  }

  /** Writes one line to standard error. Control characters in it cannot reach the terminal. */
  void say(String message) {
    out.flush();
    err.println("seriate: " + printable(message));
    err.flush();
  }

  /** Escapes the control characters that users' ids, keys and values may hold. */
  static String printable(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c)) {
        safe.append(String.format("\\u%04x", (int) c));
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }
}
