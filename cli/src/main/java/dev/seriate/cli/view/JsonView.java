package dev.seriate.cli.view;

import dev.seriate.history.Level;
import dev.seriate.history.internal.format.NativeWriter;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.Finding;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.explain.Sentence;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A result for a script, as a tree. */
public final class JsonView {
  private JsonView() {}

  /** Returns the fields that every object starts with. */
  public static Map<String, Object> start(String file, Level level) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("file", file);
    object.put("level", level.longName());
    return object;
  }

  public static Map<String, Object> withoutHistory(
      String file, Level level, @Nullable Engine engine, String verdict, String message) {
    Map<String, Object> object = start(file, level);
    if (engine != null) {
      object.put("engine", engine.toString());
    }
    object.put("verdict", verdict);
    object.put("message", message);
    return object;
  }

  public static Map<String, Object> of(Report report) {
    Map<String, Object> object = start(report.file(), report.level());
    object.put("engine", report.finding().engine().toString());
    object.put("verdict", report.verdict().replace(' ', '-'));
    object.put("transactions", report.history().committed());
    if (report.finding() instanceof Finding.Ordered ordered) {
      object.put("work", ordered.work());
      object.put("order", ids(report.history(), ordered.order()));
      if (ordered.failedLevel() != null) {
        object.put("failsLevel", ordered.failedLevel().longName());
      }
    } else if (report.finding() instanceof Finding.Refuted refuted) {
      addViolation(object, refuted.explanation());
      object.put("work", refuted.work());
    } else if (report.finding() instanceof Finding.GaveUp gaveUp) {
      object.put("message", gaveUp.reason());
    }
    if (!report.warnings().isEmpty()) {
      object.put("warnings", report.warnings());
    }
    return object;
  }

  public static List<String> ids(Recording history, int[] transactions) {
    List<String> ids = new ArrayList<>(transactions.length);
    for (int t : transactions) {
      ids.add(history.id(t).toString());
    }
    return ids;
  }

  private static void addViolation(Map<String, Object> object, Explanation explanation) {
    Core core = explanation.core();
    Recording history = core.history();
    object.put("anomaly", explanation.anomaly().name());
    Optional.ofNullable(explanation.anomaly().adya()).ifPresent(adya -> object.put("adya", adya));
    object.put("core", history.transactions().stream().map(NativeWriter::tree).toList());
    object.put("initial", NativeWriter.initial(history));
    object.put("minimal", core.minimal());
    object.put("needsLevel", core.needs().longName());
    Optional.ofNullable(core.confirmedBy()).ifPresent(method -> object.put("confirmedBy", method));
    Map<String, String> origins = new LinkedHashMap<>();
    history
        .transactions()
        .forEach(t -> t.origin().ifPresent(origin -> origins.put(t.id().toString(), origin)));
    object.put("origins", origins);
    object.put(
        "explanation",
        explanation.sentences().stream().map(sentence -> sentence(sentence, history)).toList());
    object.put("hints", explanation.hints());
  }

  private static Map<String, Object> sentence(Sentence sentence, Recording core) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("role", sentence.role().name().toLowerCase(Locale.ROOT));
    object.put("depth", sentence.depth());
    if (sentence.number() > 0) {
      object.put("number", sentence.number());
    }
    object.put("text", sentence.text());
    object.put(
        "edges",
        sentence.edges().stream()
            .map(
                edge ->
                    List.of(
                        core.id(edge.from()).toString(),
                        core.id(edge.to()).toString(),
                        edge.kind()))
            .toList());
    return object;
  }
}
