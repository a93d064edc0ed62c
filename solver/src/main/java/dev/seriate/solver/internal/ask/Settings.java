package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.search.Portfolio;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to look for an answer, which never changes what it is. Each method returns a changed copy.
 */
public final class Settings implements Cloneable {
  public static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(10);
  public static final Settings DEFAULT = new Settings();

  Portfolio portfolio = Portfolio.AUTOMATIC;
  boolean prune = true;
  boolean minimize = true;
  Duration timeout = DEFAULT_TIMEOUT;
  Consumer<String> progress = stage -> {};
  @Nullable String orderBy;
  boolean all;
  Runnable onViolation = () -> {};
  Tuning tuning = Tuning.DEFAULT;

  private Settings() {}

  public Settings withEngine(Engine engine) {
    return withPortfolio(Portfolio.of(engine));
  }

  public Settings withPortfolio(Portfolio value) {
    return with(copy -> copy.portfolio = value);
  }

  public Settings withPruning(boolean value) {
    return with(copy -> copy.prune = value);
  }

  public Settings withMinimalCores(boolean value) {
    return with(copy -> copy.minimize = value);
  }

  public Settings withTimeout(Duration value) {
    return with(copy -> copy.timeout = value);
  }

  public Settings withProgress(Consumer<String> value) {
    return with(copy -> copy.progress = value);
  }

  public Settings withOrderBy(@Nullable String value) {
    return with(copy -> copy.orderBy = value);
  }

  public Settings withAllAnomalies(boolean value) {
    return with(copy -> copy.all = value);
  }

  public Settings withViolationListener(Runnable value) {
    return with(copy -> copy.onViolation = value);
  }

  public Settings withTuning(Tuning value) {
    return with(copy -> copy.tuning = value);
  }

  /** Starts the clock for one history. */
  public Budget budget() {
    return Budget.of(timeout, progress).tuned(tuning);
  }

  private Settings with(Consumer<Settings> change) {
    try {
      Settings copy = (Settings) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
