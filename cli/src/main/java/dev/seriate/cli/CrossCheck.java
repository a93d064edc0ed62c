package dev.seriate.cli;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.order.Breach;
import dev.seriate.encodings.internal.order.CvRules;
import dev.seriate.encodings.internal.order.Mvsg;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Replay;
import dev.seriate.solver.Engine;
import dev.seriate.solver.Result;
import dev.seriate.solver.Seriate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Every engine's verdict on one history.
 *
 * @param voices in the order in which they were heard
 */
record CrossCheck(List<Voice> voices) {
  /** Before it may prune, an engine gets this long without. */
  private static final Duration UNPRUNED = Duration.ofSeconds(10);

  /** What one voice says. */
  enum Says {
    SERIALIZABLE,
    NOT_SERIALIZABLE,
    GAVE_UP,
    /** Its answer failed a trusted check. */
    WRONG
  }

  /** What the voices come to. */
  enum Agreement {
    AGREED,
    TOO_FEW,
    DISAGREED
  }

  /** One engine's or protocol's verdict, and the checks that it passed or why it has none. */
  record Voice(String name, Says says, Duration time, String detail) {}

  /** Hears the four engines, each within the time limit: unpruned if that ends soon enough. */
  static CrossCheck run(Recording history, Level level, Duration limit, Consumer<String> progress) {
    return run(history, level, limit, progress, (engine, checker) -> checker.check(history));
  }

  /** Hears the four engines through a function, so that tests can make one of them misbehave. */
  static CrossCheck run(
      Recording history,
      Level level,
      Duration limit,
      Consumer<String> progress,
      BiFunction<Engine, Seriate, Result> check) {
    Duration first =
        limit.isZero() || limit.dividedBy(2).compareTo(UNPRUNED) > 0
            ? UNPRUNED
            : limit.plusNanos(1).dividedBy(2);
    Duration rest = limit.isZero() ? limit : limit.minus(first).plusNanos(1);
    List<Voice> voices = new ArrayList<>();
    for (Engine engine : List.of(Engine.LAZY, Engine.WIDTH, Engine.SAT, Engine.Z3)) {
      Seriate checker =
          new Seriate()
              .withLevel(level)
              .withEngine(engine)
              .withMinimalCores(false)
              .withProgress(stage -> progress.accept(engine + ": " + stage));
      Voice voice =
          hear(
              engine + ", unpruned",
              history,
              level,
              () -> check.apply(engine, checker.withPruning(false).withTimeout(first)));
      voices.add(
          voice.says != Says.GAVE_UP
              ? voice
              : hear(
                  engine + ", pruned",
                  history,
                  level,
                  () -> check.apply(engine, checker.withTimeout(rest))));
    }
    return new CrossCheck(voices);
  }

  private static Voice hear(String name, Recording history, Level level, Supplier<Result> check) {
    long started = System.nanoTime();
    try {
      Result result = check.get();
      Duration time = Duration.ofNanos(System.nanoTime() - started);
      if (result instanceof Result.Serializable serializable) {
        return witness(name, time, history, level, serializable.order());
      } else if (result instanceof Result.Violation violation) {
        return new Voice(
            name,
            Says.NOT_SERIALIZABLE,
            time,
            "core of "
                + violation.core().transactions().size()
                + ", confirmed by "
                + violation.confirmedBy());
      }
      return new Voice(name, Says.GAVE_UP, time, ((Result.Unknown) result).reason());
    } catch (IllegalStateException e) {
      return new Voice(
          name,
          Says.WRONG,
          Duration.ofNanos(System.nanoTime() - started),
          String.valueOf(e.getMessage()));
    }
  }

  /** Returns the voice of a claimed serial order, once all three characterisations have seen it. */
  static Voice witness(
      String name, Duration time, Recording history, Level level, List<String> ids) {
    int[] order = ids.stream().mapToInt(history::find).toArray();
    Optional<String> fault =
        Replay.check(history, level, order)
            .or(
                () ->
                    Optional.ofNullable(CvRules.total(history, level, order).breach())
                        .map(Breach::message));
    if (fault.isEmpty()) {
      NormalForm form = NormalForm.assuming(history, order);
      Mvsg.VersionOrder versions =
          Mvsg.versionOrder(form, Arrays.stream(order).map(form::node).toArray());
      fault =
          Mvsg.serialOrder(form, versions)
              .map(sorted -> Replay.check(history, Level.SERIALIZABLE, form.transactions(sorted)))
              .orElse(Optional.of("its MVSG has a cycle"));
    }
    return new Voice(
        name,
        fault.isEmpty() ? Says.SERIALIZABLE : Says.WRONG,
        time,
        fault.orElse("passes replay, CV-rules and MVSG"));
  }

  CrossCheck with(Voice voice) {
    return new CrossCheck(Stream.concat(voices.stream(), Stream.of(voice)).toList());
  }

  Agreement agreement() {
    List<Says> said =
        voices.stream().map(Voice::says).filter(says -> says != Says.GAVE_UP).toList();
    if (said.contains(Says.WRONG) || said.stream().distinct().count() > 1) {
      return Agreement.DISAGREED;
    }
    return said.size() < 2 ? Agreement.TOO_FEW : Agreement.AGREED;
  }
}
