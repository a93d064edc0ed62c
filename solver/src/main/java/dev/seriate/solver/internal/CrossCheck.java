package dev.seriate.solver.internal;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.encodings.internal.order.Breach;
import dev.seriate.encodings.internal.order.CvRules;
import dev.seriate.encodings.internal.order.Mvsg;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Replay;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.engine.Procedure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Every engine's verdict on one history.
 *
 * @param voices in the order in which they were heard
 */
public record CrossCheck(List<Voice> voices) {
  /** Before it may prune, an engine gets this long without. */
  private static final Duration UNPRUNED = Duration.ofSeconds(10);

  /** What one voice says. */
  public enum Says {
    SERIALIZABLE,
    NOT_SERIALIZABLE,
    GAVE_UP,
    /** Its answer failed a trusted check. */
    WRONG
  }

  /** What the voices come to. */
  public enum Agreement {
    AGREED,
    TOO_FEW,
    DISAGREED
  }

  /** One engine's or protocol's verdict, and the checks that it passed or why it has none. */
  public record Voice(String name, Says says, Duration time, String detail) {}

  /** Hears the four engines. */
  public static CrossCheck run(Recording history, Settings settings) {
    Map<Engine, Procedure> engines = new LinkedHashMap<>();
    List.of(Engine.LAZY, Engine.WIDTH, Engine.SAT, Engine.Z3)
        .forEach(engine -> engines.put(engine, Decider.procedure(engine)));
    return run(history, settings, engines);
  }

  /** Hears some procedures, each within the time limit: unpruned if that ends soon enough. */
  public static CrossCheck run(
      Recording history, Settings settings, Map<Engine, Procedure> engines) {
    Duration limit = settings.timeout();
    Duration first =
        limit.isZero() || limit.dividedBy(2).compareTo(UNPRUNED) > 0
            ? UNPRUNED
            : limit.plusNanos(1).dividedBy(2);
    List<Voice> voices = new ArrayList<>();
    engines.forEach(
        (engine, procedure) -> {
          Consumer<String> progress = stage -> settings.progress().accept(engine + ": " + stage);
          Voice voice =
              hear(
                  history,
                  new Settings(settings.level(), engine, false, false, first, progress),
                  procedure);
          Duration rest = limit.isZero() ? limit : limit.minus(first).plusNanos(1);
          voices.add(
              voice.says != Says.GAVE_UP
                  ? voice
                  : hear(
                      history,
                      new Settings(settings.level(), engine, true, false, rest, progress),
                      procedure));
        });
    return new CrossCheck(voices);
  }

  private static Voice hear(Recording history, Settings settings, Procedure procedure) {
    String name = settings.engine() + (settings.prune() ? ", pruned" : ", unpruned");
    long started = System.nanoTime();
    try {
      Finding finding = Decider.decide(history, settings, procedure);
      Duration time = Duration.ofNanos(System.nanoTime() - started);
      if (finding instanceof Finding.Ordered ordered) {
        return witness(name, time, history, settings.level(), ordered.order());
      } else if (finding instanceof Finding.Refuted refuted) {
        Core core = refuted.explanation().core();
        return new Voice(
            name,
            Says.NOT_SERIALIZABLE,
            time,
            "core of "
                + core.history().size()
                + (core.confirmedBy() == null
                    ? ", too large to decide again"
                    : ", confirmed by " + core.confirmedBy()));
      }
      return new Voice(name, Says.GAVE_UP, time, ((Finding.GaveUp) finding).reason());
    } catch (IllegalStateException e) {
      return new Voice(
          name,
          Says.WRONG,
          Duration.ofNanos(System.nanoTime() - started),
          String.valueOf(e.getMessage()));
    }
  }

  /** Returns the voice of a claimed serial order, once all three characterisations have seen it. */
  public static Voice witness(
      String name, Duration time, Recording history, Level level, int[] order) {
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

  public CrossCheck with(Voice voice) {
    return new CrossCheck(Stream.concat(voices.stream(), Stream.of(voice)).toList());
  }

  public Agreement agreement() {
    List<Says> said =
        voices.stream().map(Voice::says).filter(says -> says != Says.GAVE_UP).toList();
    if (said.contains(Says.WRONG) || said.stream().distinct().count() > 1) {
      return Agreement.DISAGREED;
    }
    return said.size() < 2 ? Agreement.TOO_FEW : Agreement.AGREED;
  }
}
