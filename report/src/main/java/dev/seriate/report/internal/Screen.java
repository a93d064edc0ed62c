package dev.seriate.report.internal;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Fits plain text to where it goes.
 *
 * @param columns the terminal's width, or 0 for a pipe or a file, which gets the text as it is
 * @param dumb whether the terminal takes no escape sequences
 */
public record Screen(int columns, boolean colour, boolean dumb) {
  public static final Screen NONE = new Screen(0, false, false);

  private static final int USUAL_COLUMNS = 80;
  private static final int FEWEST_COLUMNS = 20;

  /**
   * Describes standard output.
   *
   * @param measured null if it is no terminal, else its width, which may be 0 or empty if unknown
   */
  public static Screen of(@Nullable String measured, Map<String, String> environment) {
    boolean dumb = "dumb".equals(environment.get("TERM"));
    if (measured == null) {
      return new Screen(0, false, dumb);
    }
    int columns = number(measured, number(environment.getOrDefault("COLUMNS", ""), USUAL_COLUMNS));
    return new Screen(
        Math.max(FEWEST_COLUMNS, columns),
        environment.getOrDefault("NO_COLOR", "").isEmpty() && !dumb,
        dumb);
  }

  private static int number(String text, int otherwise) {
    return text.matches("[1-9][0-9]{0,4}") ? Integer.parseInt(text) : otherwise;
  }

  /** Wraps and colours whole lines. */
  public String fit(String text) {
    if (columns == 0) {
      return text;
    }
    StringBuilder fitted = new StringBuilder();
    for (String line : text.lines().toList()) {
      String wrapped = Wrapping.wrap(line, columns);
      fitted.append(colour ? Colours.paint(wrapped) : wrapped).append('\n');
    }
    return fitted.toString();
  }
}
