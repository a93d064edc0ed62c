package dev.seriate.solver.internal.ask;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.solver.Engine;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * How to check a history.
 *
 * @param timeout zero for no limit
 * @param progress told each stage, on the checking thread
 * @param all whether to count every kind of violation
 * @param onViolation run once, when the kernel first confirms one
 */
public record Settings(
    Isolation isolation,
    Level level,
    Engine engine,
    boolean prune,
    boolean minimize,
    Duration timeout,
    Consumer<String> progress,
    boolean all,
    Runnable onViolation) {
  public static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(10);

  /** Asks for one violation at most. */
  public Settings(
      Isolation isolation,
      Level level,
      Engine engine,
      boolean prune,
      boolean minimize,
      Duration timeout,
      Consumer<String> progress) {
    this(isolation, level, engine, prune, minimize, timeout, progress, false, () -> {});
  }

  /** Asks whether a history is serializable. */
  public Settings(
      Level level,
      Engine engine,
      boolean prune,
      boolean minimize,
      Duration timeout,
      Consumer<String> progress) {
    this(Isolation.SERIALIZABLE, level, engine, prune, minimize, timeout, progress);
  }

  /** Returns the defaults at a level. */
  public static Settings at(Level level) {
    return new Settings(level, Engine.AUTO, true, true, DEFAULT_TIMEOUT, stage -> {});
  }
}
