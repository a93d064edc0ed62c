package dev.seriate.history.internal.model;

/** Escapes the characters that would steer a terminal, reorder a line or spoil a document. */
public final class Controls {
  private Controls() {}

  /** Spells each such character as JSON does, so that JSON text keeps its content. */
  public static String escape(String text) {
    return escape(text, false);
  }

  /** Escapes as {@link #escape} does, but keeps line feeds. */
  public static String escapeWithinLines(String text) {
    return escape(text, true);
  }

  private static String escape(String text, boolean lines) {
    StringBuilder safe = null;
    int copied = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ((c >= ' ' && c <= '~') || (lines && c == '\n')) {
        continue;
      }
      if (Character.isSupplementaryCodePoint(text.codePointAt(i))) {
        i++;
      } else if (isUnsafe(c)) {
        safe = safe == null ? new StringBuilder() : safe;
        safe.append(text, copied, i).append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
        copied = i + 1;
      }
    }
    return safe == null ? text : safe.append(text, copied, text.length()).toString();
  }

  private static boolean isUnsafe(char c) {
    boolean directionMark = c == 0x061C || c == 0x200E || c == 0x200F;
    boolean breakOrDirection = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x206F);
    boolean notInXml = Character.isSurrogate(c) || c >= 0xFFFE;
    return Character.isISOControl(c) || directionMark || breakOrDirection || notInXml;
  }
}
