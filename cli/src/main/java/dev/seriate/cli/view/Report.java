package dev.seriate.cli.view;

import dev.seriate.history.Level;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Result;
import java.util.List;
import java.util.Optional;

/** Everything that a view shows about one history. */
public record Report(
    String file, Level level, Recording history, Result result, List<String> warnings) {
  /** Returns the verdict in words. */
  public String verdict() {
    return result instanceof Result.Serializable
        ? "serializable"
        : result instanceof Counterexample ? "not serializable" : "unknown";
  }

  /** Returns the anomaly's name with Adya's class, or nothing if there is no violation. */
  String anomaly() {
    return result instanceof Counterexample violation ? anomaly(violation) : "";
  }

  static String anomaly(Counterexample violation) {
    String name = violation.anomaly();
    return name
        + violation
            .adya()
            .filter(adya -> !name.startsWith(adya))
            .map(adya -> " (" + adya + ")")
            .orElse("");
  }

  /** Introduces the violation of a stronger level, beside an unknown verdict. */
  String known(Level failed) {
    return "The history is not "
        + failed.longName()
        + ". That leaves the level "
        + level.longName()
        + " open.";
  }

  /** Spells an id of the order, in which an integer and a string of digits look alike. */
  String spell(String id) {
    return Literals.spell(history.id(history.find(id)));
  }

  /** Says that a stronger level was seen to fail, if one was. */
  public Optional<String> note() {
    Level failed =
        result instanceof Result.Serializable ordered ? ordered.failsLevel().orElse(null) : null;
    return failed == null
        ? Optional.empty()
        : Optional.of(
            "The history is not "
                + failed.longName()
                + ": no serial order keeps the order of "
                + (failed == Level.SESSION
                    ? "each session; --level session"
                    : "sessions and real time; --level strict")
                + " shows why.");
  }
}
