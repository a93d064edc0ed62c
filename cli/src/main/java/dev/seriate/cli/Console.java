package dev.seriate.cli;

import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Controls;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.jdbc.internal.Secrets;
import dev.seriate.report.internal.Invocation;
import dev.seriate.report.internal.Screen;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;

/**
 * The streams of one run, so that tests can supply their own.
 *
 * @param in standard input
 * @param out results
 * @param err progress, warnings and errors
 * @param terminal whether a person is watching {@code err}
 * @param screen what {@code out} is shown on
 * @param arguments the command line
 */
record Console(
    InputStream in,
    PrintWriter out,
    PrintWriter err,
    boolean terminal,
    Screen screen,
    List<String> arguments) {
  Console(InputStream in, PrintWriter out, PrintWriter err, boolean terminal) {
    this(in, out, err, terminal, Screen.NONE, List.of());
  }

  Console withArguments(String... given) {
    return new Console(in, out, err, terminal, screen, List.of(given));
  }

  Invocation invocation() {
    return new Invocation(
        Main.version(), arguments.stream().map(new Secrets(arguments)::maskAll).toList());
  }

  /** Writes whole lines of a result. */
  void show(String text) {
    out.print(screen.fit(Controls.escapeWithinLines(text)));
  }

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
    show(Literals.printable(line) + "\n");
  }

  void printJson(Map<String, ?> object) {
    out.append(JsonTrees.write(object)).append('\n');
  }
}
