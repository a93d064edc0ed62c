package dev.seriate.history.internal.format;

import dev.seriate.history.Level;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names by which options and saved results may give a level. */
public final class LevelNames {
  private LevelNames() {}

  public static Map<String, Level> all() {
    Map<String, Level> levels = new LinkedHashMap<>();
    for (Level level : Level.values()) {
      levels.put(level.name().toLowerCase(Locale.ROOT), level);
    }
    for (Level level : Level.values()) {
      levels.put(level.longName(), level);
    }
    // Elle's other name for it.
    levels.put("strong-serializable", Level.STRICT);
    levels.put("plain", Level.SERIALIZABLE);
    return levels;
  }

  /** Returns the level with a name in any letter case, or null. */
  public static @Nullable Level find(String name) {
    return all().get(name.strip().toLowerCase(Locale.ROOT).replace('_', '-').replace(' ', '-'));
  }
}
