package dev.seriate.cli;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a command that reads a history and judges it by an isolation. */
final class IsolationOptions extends InputOptions {
  @Option(
      names = "--isolation",
      paramLabel = "I",
      converter = Converters.ToIsolation.class,
      description =
          "read-committed, monotonic-atomic-view, read-atomic, causal, prefix, snapshot or serializable (default); or Elle's name for one.")
  @Nullable Model named;

  @Override
  Optional<Level> givenLevel() {
    Level given = super.givenLevel().orElse(null);
    if (named == null || named.level() == null) {
      return Optional.ofNullable(given);
    } else if (given != null && given != named.level()) {
      throw new UsageException(
          "--isolation "
              + named.name()
              + " fixes the level "
              + named.level().longName()
              + ", but "
              + (level == null ? "--consistency-models" : "--level")
              + " asks for "
              + given.longName()
              + "; leave that out, or pass --isolation "
              + named.isolation());
    }
    return Optional.of(named.level());
  }

  private @Nullable Model asked() {
    Model model = strongestModel();
    if (model == null || model.isOnlyLevel()) {
      return named;
    } else if (named != null && named.isolation() != model.isolation()) {
      throw new UsageException(
          "--isolation and --consistency-models name different isolations; give one of them");
    }
    return named == null ? model : named;
  }

  /** Returns the isolation that was asked for, if any was. */
  Optional<Isolation> givenIsolation() {
    Model asked = asked();
    return asked == null ? Optional.empty() : Optional.of(asked.isolation());
  }

  Isolation isolation() {
    return givenIsolation().orElse(Isolation.SERIALIZABLE);
  }

  boolean asksRepeatableRead() {
    Model asked = asked();
    return asked != null && asked.name().equals(Model.REPEATABLE_READ);
  }
}
