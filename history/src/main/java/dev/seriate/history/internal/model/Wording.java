package dev.seriate.history.internal.model;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The words for each {@link Remedy} on one thread and those that it starts. Like a locale, it is
 * ambient: otherwise every reader, engine and public result would have to carry it.
 */
public final class Wording {
  private static final ThreadLocal<@Nullable Function<Remedy, String>> CURRENT =
      new InheritableThreadLocal<>();

  private Wording() {}

  /** Takes a format string for each remedy, until {@link #reset}. */
  public static void use(Function<Remedy, String> templates) {
    CURRENT.set(templates);
  }

  /** Goes back to the library's own words. */
  public static void reset() {
    CURRENT.remove();
  }

  static @Nullable Function<Remedy, String> current() {
    return CURRENT.get();
  }
}
