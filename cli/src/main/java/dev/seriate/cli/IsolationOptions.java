package dev.seriate.cli;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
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

  /** Decides what was asked for. */
  Verdict check(Seriate checker, Recording history) {
    return !question(history).missesBind()
        ? checker.checkRepeatableRead(history)
        : checker.check(history, isolation());
  }

  boolean asksRepeatableRead() {
    Model asked = asked();
    return asked != null && asked.name().equals(Model.REPEATABLE_READ);
  }

  /** Returns what is asked of a history. Only scans set repeatable read apart. */
  Question question(Recording history) {
    if (history.scans().isEmpty()) {
      return Question.of(history, isolation(), level(history));
    }
    List<Model> given =
        Stream.concat(Stream.ofNullable(named), models.stream())
            .filter(model -> !model.isOnlyLevel())
            .toList();
    List<Model> others =
        given.stream().filter(model -> !model.name().equals(Model.REPEATABLE_READ)).toList();
    Isolation isolation = isolation();
    if (others.size() == given.size()) {
      return Question.of(history, isolation, level(history));
    } else if (others.isEmpty()) {
      return Question.repeatableRead(history, level(history));
    } else if ((named == null || others.contains(named))
        && others.stream().anyMatch(model -> model.isolation() == Isolation.SERIALIZABLE)) {
      return Question.of(history, isolation, level(history));
    }
    throw new UsageException(
        "in a history with scans, repeatable-read does not imply "
            + others.get(0).name()
            + "; check one at a time");
  }
}
