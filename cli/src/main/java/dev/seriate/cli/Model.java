package dev.seriate.cli;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the name of an isolation, or of one of Elle's consistency models, asks for.
 *
 * @param level null if the name leaves it free
 */
record Model(String name, Isolation isolation, @Nullable Level level) {
  /** Without scans, Adya's PL-2.99 is serializability. */
  static final String REPEATABLE_READ = Question.REPEATABLE_READ;

  private static final Map<String, Model> KNOWN = new LinkedHashMap<>();

  static {
    for (Isolation isolation : Isolation.values()) {
      know(isolation.toString(), isolation, null);
    }
    know("snapshot-isolation", Isolation.SNAPSHOT, null);
    know("strong-session-snapshot-isolation", Isolation.SNAPSHOT, Level.SESSION);
    know("strong-snapshot-isolation", Isolation.SNAPSHOT, Level.STRICT);
    know("strong-session-read-committed", Isolation.READ_COMMITTED, Level.SESSION);
    know("strong-read-committed", Isolation.READ_COMMITTED, Level.STRICT);
    know("strong-session-serializable", Isolation.SERIALIZABLE, Level.SESSION);
    know("strict-serializable", Isolation.SERIALIZABLE, Level.STRICT);
    know("strong-serializable", Isolation.SERIALIZABLE, Level.STRICT);
    know("causal-cerone", Isolation.CAUSAL, null);
    know(REPEATABLE_READ, Isolation.SERIALIZABLE, null);
  }

  /** Returns the name under which a model is known, given any of its names in lower case. */
  static String usualName(String name) {
    return switch (name) {
      case "pl-2" -> "read-committed";
      case "strong-session-pl-2" -> "strong-session-read-committed";
      case "strong-pl-2" -> "strong-read-committed";
      case "pl-si" -> "snapshot-isolation";
      case "pl-2.99" -> REPEATABLE_READ;
      case "pl-3", "conflict-serializable", "view-serializable", "1sr" -> "serializable";
      case "pl-ss", "linearizable" -> "strict-serializable";
      // These two are dbcop's.
      case "committed-read" -> "monotonic-atomic-view";
      case "atomic-read" -> "read-atomic";
      default -> name;
    };
  }

  private static void know(String name, Isolation isolation, @Nullable Level level) {
    KNOWN.put(name, new Model(name, isolation, level));
  }

  static Map<String, Model> known() {
    return Collections.unmodifiableMap(KNOWN);
  }

  /** Returns whether every history that has this model has another. */
  boolean implies(Model other) {
    return isolation.includes(other.isolation)
        && (other.level == null
            || Objects.requireNonNullElse(level, Level.SERIALIZABLE).includes(other.level));
  }

  /** Returns whether the name is one of a level, and says nothing of the isolation. */
  boolean isOnlyLevel() {
    return !KNOWN.containsKey(name);
  }
}
