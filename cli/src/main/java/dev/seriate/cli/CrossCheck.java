package dev.seriate.cli;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.order.Breach;
import dev.seriate.encodings.internal.order.CvRules;
import dev.seriate.encodings.internal.order.Mvsg;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fault;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.Audit;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Engine;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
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
    HOLDS,
    VIOLATED,
    /** It refuted a stronger isolation, which says nothing of this one. */
    LEAVES_OPEN,
    GAVE_UP,
    /** Its answer failed a trusted check. */
    WRONG;

    static Says of(Isolation isolation, boolean holds) {
      return isolation == Isolation.SERIALIZABLE
          ? (holds ? SERIALIZABLE : NOT_SERIALIZABLE)
          : holds ? HOLDS : VIOLATED;
    }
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
  static CrossCheck run(
      Recording history,
      Isolation isolation,
      Level level,
      Duration limit,
      Consumer<String> progress) {
    return isolation.includes(Isolation.PREFIX)
        ? run(
            history,
            isolation,
            level,
            limit,
            progress,
            (engine, checker) -> checker.check(history, isolation))
        : weak(history, isolation, level, limit, progress);
  }

  /**
   * Only the lazy engine takes the isolations up to causal, so it is heard with and without
   * pruning. The others are asked for prefix: an order of theirs shows the weaker isolation too.
   */
  private static CrossCheck weak(
      Recording history,
      Isolation isolation,
      Level level,
      Duration limit,
      Consumer<String> progress) {
    List<Voice> voices = new ArrayList<>();
    for (boolean prune : List.of(false, true)) {
      Seriate checker =
          checker(Engine.LAZY, level, progress)
              .withPruning(prune)
              .withTimeout(prune ? limit : unpruned(limit));
      voices.add(
          hear(
              prune ? "lazy, pruned" : "lazy, unpruned",
              history,
              isolation,
              () -> checker.check(history, isolation)));
    }
    for (Engine engine : List.of(Engine.WIDTH, Engine.SAT, Engine.Z3)) {
      Seriate checker = checker(engine, level, progress).withTimeout(limit);
      Voice voice =
          hear(
              engine + ", at prefix",
              history,
              isolation,
              () -> checker.check(history, Isolation.PREFIX));
      voices.add(
          voice.says == Says.VIOLATED
              ? new Voice(
                  voice.name, Says.LEAVES_OPEN, voice.time, "prefix is violated: " + voice.detail)
              : voice);
    }
    return new CrossCheck(voices);
  }

  private static Seriate checker(Engine engine, Level level, Consumer<String> progress) {
    return new Seriate()
        .withLevel(level)
        .withEngine(engine)
        .withMinimalCores(false)
        .withProgress(stage -> progress.accept(engine + ": " + stage));
  }

  private static Duration unpruned(Duration limit) {
    return limit.isZero() || limit.dividedBy(2).compareTo(UNPRUNED) > 0
        ? UNPRUNED
        : limit.plusNanos(1).dividedBy(2);
  }

  /** Hears the four engines through a function, so that tests can make one of them misbehave. */
  static CrossCheck run(
      Recording history,
      Isolation isolation,
      Level level,
      Duration limit,
      Consumer<String> progress,
      BiFunction<Engine, Seriate, Verdict> check) {
    Duration first = unpruned(limit);
    Duration rest = limit.isZero() ? limit : limit.minus(first).plusNanos(1);
    List<Voice> voices = new ArrayList<>();
    for (Engine engine : List.of(Engine.LAZY, Engine.WIDTH, Engine.SAT, Engine.Z3)) {
      Seriate checker = checker(engine, level, progress);
      Voice voice =
          hear(
              engine + ", unpruned",
              history,
              isolation,
              () -> check.apply(engine, checker.withPruning(false).withTimeout(first)));
      voices.add(
          voice.says != Says.GAVE_UP
              ? voice
              : hear(
                  engine + ", pruned",
                  history,
                  isolation,
                  () -> check.apply(engine, checker.withTimeout(rest))));
    }
    return new CrossCheck(voices);
  }

  private static Voice hear(
      String name, Recording history, Isolation isolation, Supplier<Verdict> check) {
    long started = System.nanoTime();
    try {
      Verdict result = check.get();
      Duration time = Duration.ofNanos(System.nanoTime() - started);
      Counterexample violation = result.violation().orElse(null);
      if (violation != null) {
        return new Voice(
            name,
            Says.of(isolation, false),
            time,
            "core of "
                + violation.core().transactions().size()
                + ", confirmed by "
                + violation.confirmedBy());
      } else if (!result.holds()) {
        return new Voice(name, Says.GAVE_UP, time, result.reason().orElseThrow());
      } else if (isolation == Isolation.SERIALIZABLE) {
        return witness(name, time, history, isolation, result.level(), result.order());
      }
      Audit audit = new Seriate().withTimeout(Duration.ZERO).verify(result.toJson(), history);
      return audit.accepted()
          ? new Voice(name, Says.HOLDS, time, "its commit order and sources pass the definition")
          : new Voice(name, audit.decided() ? Says.WRONG : Says.GAVE_UP, time, audit.message());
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
      String name,
      Duration time,
      Recording history,
      Isolation isolation,
      Level level,
      List<String> ids) {
    int[] order = ids.stream().mapToInt(history::find).toArray();
    Optional<String> fault =
        replay(history, level, order)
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
              .map(sorted -> replay(history, Level.SERIALIZABLE, form.transactions(sorted)))
              .orElse(Optional.of("its MVSG has a cycle"));
    }
    return new Voice(
        name,
        fault.isEmpty() ? Says.of(isolation, true) : Says.WRONG,
        time,
        fault.orElse("passes replay, CV-rules and MVSG"));
  }

  private static Optional<String> replay(Recording history, Level level, int[] order) {
    return Kernel.confirm(
                history, Question.of(history, Isolation.SERIALIZABLE, level), Witness.of(order))
            instanceof Fault fault
        ? Optional.of(fault.message())
        : Optional.empty();
  }

  CrossCheck with(Voice voice) {
    return new CrossCheck(Stream.concat(voices.stream(), Stream.of(voice)).toList());
  }

  /** Returns the same verdicts in words that do not claim serializability. */
  CrossCheck belowSerializable() {
    return new CrossCheck(
        voices.stream()
            .map(
                voice ->
                    new Voice(
                        voice.name,
                        switch (voice.says) {
                          case SERIALIZABLE -> Says.HOLDS;
                          case NOT_SERIALIZABLE -> Says.VIOLATED;
                          default -> voice.says;
                        },
                        voice.time,
                        voice.detail))
            .toList());
  }

  Agreement agreement() {
    List<Says> said =
        voices.stream()
            .map(Voice::says)
            .filter(says -> says != Says.GAVE_UP && says != Says.LEAVES_OPEN)
            .toList();
    if (said.contains(Says.WRONG) || said.stream().distinct().count() > 1) {
      return Agreement.DISAGREED;
    }
    return said.size() < 2 ? Agreement.TOO_FEW : Agreement.AGREED;
  }
}
