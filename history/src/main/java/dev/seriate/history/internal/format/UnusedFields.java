package dev.seriate.history.internal.format;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Warns, once for each name, of the fields of native records that play no part. */
public final class UnusedFields {
  private static final int MOST_NAMES = 10;

  private final Reading reading;
  private final Set<String> unused = new HashSet<>();
  private final Set<String> doubted = new HashSet<>();

  public UnusedFields(Reading reading) {
    this.reading = reading;
  }

  public void unused(String name, long line) {
    if (!name.equals("label") && unused.size() < MOST_NAMES && unused.add(name)) {
      reading.warn(line, FieldValues.unused(name) + suggestion(name));
    }
  }

  public void notAnOutcome(String name, long line) {
    if (doubted.size() < MOST_NAMES && doubted.add(name)) {
      reading.warn(
          line,
          FieldValues.unused(name)
              + ", so this transaction counts as committed; if it did not commit, give it a \"status\" of \"aborted\" or \"unknown\"");
    }
  }

  /** Suggests the field that has nearly the same letters. */
  private static String suggestion(String name) {
    String lower = name.strip().toLowerCase(Locale.ROOT);
    for (String field : NativeFields.STANDARD) {
      StringBuilder unmatched = new StringBuilder(field);
      int extra = 0;
      for (int i = 0; i < lower.length(); i++) {
        int at = unmatched.indexOf(lower.substring(i, i + 1));
        if (at < 0) {
          extra++;
        } else {
          unmatched.deleteCharAt(at);
        }
      }
      if (lower.startsWith(field)
          || Math.max(extra, unmatched.length()) <= (field.length() > 3 ? 1 : 0)) {
        return "; did you mean \"" + field + "\"?";
      }
    }
    return "";
  }
}
