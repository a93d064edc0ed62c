package dev.seriate.cli;

import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.JsonTrees;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.Map;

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
    err.println("seriate: " + Literals.printable(message));
    err.flush();
  }

  /** Writes one line of a result. */
  void print(String line) {
    out.append(Literals.printable(line)).append('\n');
  }

  void printJson(Map<String, ?> object) {
    out.append(JsonTrees.write(object)).append('\n');
  }
}
