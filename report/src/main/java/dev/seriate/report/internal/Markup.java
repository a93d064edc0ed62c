package dev.seriate.report.internal;

import dev.seriate.history.internal.format.Literals;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Builds HTML and SVG. Every string argument is escaped, so users' text stays text. */
final class Markup {
  private final StringBuilder html = new StringBuilder();

  /** Appends a trusted template, with its arguments formatted into it. */
  @SuppressWarnings("AnnotateFormatMethod")
  Markup add(String template, Object... arguments) {
    html.append(
        String.format(
            Locale.ROOT,
            template,
            Arrays.stream(arguments)
                .map(
                    argument ->
                        argument instanceof Number || argument instanceof Markup
                            ? argument
                            : escape(argument.toString()))
                .toArray()));
    return this;
  }

  /** Returns text whose line ends are meant. */
  static Markup lines(String text) {
    return new Markup()
        .addTrusted(
            Arrays.stream(text.split("\n", -1))
                .map(Markup::escape)
                .collect(Collectors.joining("\n")));
  }

  /** Appends one of this program's own files. */
  Markup addTrusted(String text) {
    html.append(text);
    return this;
  }

  private static String escape(String text) {
    return Literals.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** Cuts a label that would not fit its place in a picture. */
  static String clip(String text, int most) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most - 1)) + "…";
  }

  @Override
  public String toString() {
    return html.toString();
  }
}
