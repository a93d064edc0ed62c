package dev.seriate.history.internal.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which database a history says that it was recorded from. */
public final class Origins {
  private Origins() {}

  /** Takes the {@code database} of a native header, which may be any JSON. */
  public static void declare(RecordingBuilder builder, @Nullable Object database) {
    if (database instanceof Map<?, ?> about && about.get("product") != null) {
      Object setting = about.get("isolation") != null ? about.get("isolation") : about.get("asked");
      builder.headers.database =
          about.get("product")
              + (about.get("version") == null ? "" : " " + about.get("version"))
              + (setting == null ? "" : " at " + setting);
    }
  }

  /** Returns a text such as "PostgreSQL 15.4 at read-committed", or nothing. */
  public static String database(Recording history) {
    return history.headers.database;
  }
}
