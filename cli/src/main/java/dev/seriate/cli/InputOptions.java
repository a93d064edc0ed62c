package dev.seriate.cli;

import dev.seriate.history.Format;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.FieldValues;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.detect.Loader;
import dev.seriate.history.internal.format.detect.ReadOptions;
import dev.seriate.history.internal.model.IdleRun;
import dev.seriate.history.internal.model.Recording;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads a history: how to read it, and at which level. */
sealed class InputOptions permits IsolationOptions {
  @Option(
      names = "--level",
      paramLabel = "L",
      converter = Converters.ToLevel.class,
      description =
          "serializable (default); session, which adds each session's order; or strict, which adds real time, and is the default for Jepsen's registers, mutexes and sets.")
  @Nullable Level level;

  @Option(
      names = {"-c", "--consistency-models"},
      paramLabel = "I",
      split = ",",
      converter = Converters.ToConsistencyModel.class,
      description = "elle-cli's spelling of an isolation and a level; the strongest counts.")
  List<Model> models = new ArrayList<>();

  @Option(
      names = {"-m", "--model"},
      paramLabel = "M",
      converter = Converters.ToModel.class,
      description =
          "elle-cli's rw-register, list-append, cas-register, mutex, set or set-full; the content tells which.")
  @Nullable String model;

  @Option(
      names = {"-f", "--format"},
      paramLabel = "F",
      converter = Converters.ToFormat.class,
      description =
          "jsonl, text, csv, cobra, dbcop, dbcop-json, dbcop-text, plume, jepsen-edn or jepsen-json (default: by content).")
  @Nullable Format format;

  @Option(
      names = "--initial",
      paramLabel = "VALUE",
      description = "The value that every register starts with: a word, or any JSON.")
  private @Nullable String initial;

  @Option(
      names = "--allow-truncated",
      description = "If a file is cut off in its last record, check the records before it.")
  private boolean allowTruncated;

  @Option(
      names = "--clock-skew",
      paramLabel = "DURATION",
      converter = Converters.ToSkew.class,
      description =
          "Real time orders a before b only if a ended more than this before b began, such as 100ms. A bare number is in the unit of the file's times.")
  private @Nullable Skew clockSkew;

  /** Returns the level that was asked for, if any was. */
  Optional<Level> givenLevel() {
    Model model = strongestModel();
    if (model == null || model.level() == null) {
      return Optional.ofNullable(level);
    } else if (level != null && level != model.level()) {
      throw new UsageException(
          "--level and --consistency-models name different levels; give one of them");
    }
    return Optional.of(model.level());
  }

  /**
   * Returns the one of the consistency models that implies the others, or null if none is named.
   */
  final @Nullable Model strongestModel() {
    for (Model candidate : models) {
      if (models.stream().allMatch(candidate::implies)) {
        return candidate;
      }
    }
    if (!models.isEmpty()) {
      throw new UsageException(
          "--consistency-models: none of "
              + String.join(", ", models.stream().map(Model::name).toList())
              + " implies all the others; check one at a time");
    }
    return null;
  }

  /** Returns the level to name where there is no history. */
  Level level() {
    return givenLevel().orElse(Level.SERIALIZABLE);
  }

  Level level(Recording history) {
    return givenLevel().orElse(history.subject().defaultLevel());
  }

  /** Reads a path, or standard input for "-", and shows the reader's warnings. */
  Recording read(String path, Console console) {
    return read(path, null, null, console);
  }

  /** Reads a history of which one more field is used, for a level other than its own if given. */
  Recording read(String path, @Nullable Level other, @Nullable String field, Console console) {
    // Options that contradict each other are reported before a long read.
    givenLevel();
    ReadOptions options =
        new ReadOptions(
            format,
            initial == null ? null : initialValue(initial),
            initial != null && !initial.startsWith("\""),
            allowTruncated);
    Recording history;
    try {
      history =
          path.equals("-")
              ? Loader.load(console.in(), "standard input", options)
              : Loader.load(Path.of(path), options);
    } catch (InvalidPathException e) {
      throw new UsageException(path + ": not a usable path: " + e.getReason());
    }
    history = clockSkew == null ? history : clockSkew.applyTo(history);
    Level atLevel = other == null ? level(history) : other;
    try {
      history.requireCheckable(atLevel);
    } catch (InvalidHistoryException e) {
      throw new UsageException(path + ": " + e.getMessage());
    }
    for (String warning : warnings(history, path, atLevel, field)) {
      console.warn(warning);
    }
    return history;
  }

  /** Returns the reader's warnings, and those about what a level finds nothing to check in. */
  static List<String> warnings(
      Recording history, String path, Level level, @Nullable String usedField) {
    List<String> warnings = new ArrayList<>(history.warnings());
    if (usedField != null) {
      warnings.removeIf(warning -> warning.contains(FieldValues.unused(usedField)));
    }
    int untimed = 0;
    for (int t = 0; level == Level.STRICT && t < history.size(); t++) {
      untimed +=
          history.status(t) == Status.COMMITTED
                  && (history.start(t) == Long.MIN_VALUE || history.end(t) == Long.MAX_VALUE)
              ? 1
              : 0;
    }
    if (untimed > 0) {
      warnings.add(
          path
              + ": "
              + untimed
              + " of the committed transactions lack a start or an end, so real time orders them only in part");
    }
    if (level == Level.STRICT) {
      Skew.remark(history).ifPresent(remark -> warnings.add(path + ": " + remark));
    }
    if (level == Level.SESSION && history.sessions().size() == 0) {
      warnings.add(path + ": no transaction has a session, so this level adds nothing");
    }
    if (history.committed() == 0) {
      warnings.add(path + ": " + IdleRun.whyNothing(history));
    }
    return warnings;
  }

  private static Value initialValue(String text) {
    boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
    return quoted
        ? new Value.Text(text.substring(1, text.length() - 1))
        : text.equalsIgnoreCase("nil") || text.equalsIgnoreCase("null")
            ? Value.NULL
            : Literals.word(text);
  }
}
