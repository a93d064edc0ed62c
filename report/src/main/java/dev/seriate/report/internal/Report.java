package dev.seriate.report.internal;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Subject;
import dev.seriate.solver.AnomalyKind;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.LabelGroup;
import dev.seriate.solver.Verdict;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a view shows about one history.
 *
 * @param remark what else the reader should know about the verdict
 */
public record Report(
    String file,
    Question question,
    Recording history,
    Verdict result,
    List<String> warnings,
    @Nullable String remark) {
  static final String LOWER_BOUNDS = "Counts are lower bounds: the history may hold more.";

  boolean isSerial() {
    return question.isSerializability();
  }

  /** Returns whether an object is asked to be strictly serializable, which is linearizable. */
  static boolean isLinearizability(Recording history, Isolation isolation, Level level) {
    return history.subject() != Subject.TRANSACTIONS
        && isolation == Isolation.SERIALIZABLE
        && level == Level.STRICT;
  }

  Level level() {
    return question.level();
  }

  /** Names what was asked. A bare "snapshot" would read as a thing that the database took. */
  private String asked() {
    return question.name() + (question.isolation() == Isolation.SNAPSHOT ? " isolation" : "");
  }

  /** Names the kind of order that the isolation asks for. */
  static String orderName(Isolation isolation) {
    return isolation == Isolation.SERIALIZABLE ? "serial order" : "commit order";
  }

  /** Returns the verdict's class in the style sheet. */
  String style() {
    return result.holds()
        ? "serializable"
        : result.violation().isPresent() ? "not-serializable" : "unknown";
  }

  /** Returns the verdict in words, which claim no more than the core shows. */
  public String verdict() {
    Counterexample violation = result.violation().orElse(null);
    if (isSerial()
        && isLinearizability(history, question.isolation(), level())
        && (violation != null || result.holds())) {
      return violation == null ? "linearizable" : "not linearizable";
    } else if (violation == null) {
      return isSerial() ? style() : (result.holds() ? "" : "unknown whether ") + asked() + " holds";
    }
    return switch (violation.needsLevel().orElse(level())) {
      case SERIALIZABLE -> isSerial() ? "not serializable" : asked() + " is violated";
      case SESSION ->
          isSerial()
              ? "not strong-session serializable"
              : asked() + " is violated with session order";
      case STRICT ->
          isSerial() ? "not strict serializable" : asked() + " is violated with real-time order";
    };
  }

  /** Returns the anomaly's name with Adya's class, or nothing if there is no violation. */
  String anomaly() {
    return result.violation().map(Report::anomaly).orElse("");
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
        + ". That leaves "
        + (isSerial() ? "" : asked() + " at ")
        + "the "
        + Question.levelName(level())
        + " level open.";
  }

  /** Spells an id of the order, in which an integer and a string of digits look alike. */
  String spell(String id) {
    return Literals.spell(history.id(history.find(id)));
  }

  /** Returns the remark, or says that a stronger level was seen to fail, if one was. */
  public Optional<String> note() {
    Level failed = result.holds() && isSerial() ? result.failsLevel().orElse(null) : null;
    return failed == null
        ? Optional.ofNullable(remark)
        : Optional.of(
            "The history is not "
                + failed.longName()
                + ": no serial order keeps the order of "
                + (failed == Level.SESSION
                    ? "each session; --level session"
                    : "sessions and real time; --level strict")
                + " shows why."
                + (remark == null ? "" : " " + remark));
  }

  /** Returns the line of the explanation that says which isolations the core rules out. */
  static String reach(Counterexample violation) {
    return violation.explanation().lines().skip(1).findFirst().orElse("");
  }

  /** Returns what else the head of the explanation says, such as what happened to an object. */
  static String gist(Counterexample violation) {
    return violation
        .explanation()
        .lines()
        .skip(2)
        .takeWhile(line -> !line.isEmpty())
        .collect(Collectors.joining(" "));
  }

  static String counted(LabelGroup group) {
    return Literals.printable(group.toString()) + ", such as " + anomaly(group.example());
  }

  static String counted(AnomalyKind kind) {
    return anomaly(kind.example()) + ": at least " + kind.count();
  }
}
