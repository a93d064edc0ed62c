package dev.seriate.solver.internal.json;

import dev.seriate.history.Level;
import dev.seriate.history.internal.format.NativeWriter;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.Finding;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.explain.Sentence;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * A result for a script.
 *
 * @param committed how many transactions of the history committed
 * @param order the ids of the finding's order; empty if it has none
 */
public record ResultJson(Finding finding, Level level, int committed, List<String> order) {
  /** Returns the object as one line. */
  public String line() {
    return JsonTrees.write(tree());
  }

  /** Returns the object as maps, lists and scalars. */
  public Map<String, Object> tree() {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("level", level.longName());
    object.put("engine", finding.engine().toString());
    object.put(
        "verdict",
        finding instanceof Finding.Ordered
            ? "serializable"
            : finding instanceof Finding.Refuted ? "not-serializable" : "unknown");
    object.put("transactions", committed);
    if (finding instanceof Finding.Ordered ordered) {
      object.put("work", ordered.work());
      object.put("order", order);
      Core stronger = ordered.stronger();
      if (stronger != null) {
        object.put("failsLevel", stronger.needs().longName());
        object.put("failure", addCore(new LinkedHashMap<>(), stronger));
      }
    } else if (finding instanceof Finding.Refuted refuted) {
      addViolation(object, refuted.explanation());
      object.put("work", refuted.work());
    } else if (finding instanceof Finding.GaveUp gaveUp) {
      object.put("message", gaveUp.reason());
    }
    return object;
  }

  private static void addViolation(Map<String, Object> object, Explanation explanation) {
    Core core = explanation.core();
    Recording history = core.history();
    object.put("anomaly", explanation.anomaly().name());
    Optional.ofNullable(explanation.anomaly().adya()).ifPresent(adya -> object.put("adya", adya));
    addCore(object, core);
    object.put("minimal", core.minimal());
    if (core.needsIsWeakest()) {
      object.put("needsLevel", core.needs().longName());
    }
    int[] weakerOrder = core.weakerOrder();
    if (weakerOrder != null) {
      object.put(
          "weakerOrder",
          Arrays.stream(weakerOrder).mapToObj(t -> history.id(t).toString()).toList());
    }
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

  private static Map<String, Object> addCore(Map<String, Object> object, Core core) {
    object.put("core", core.history().transactions().stream().map(NativeWriter::tree).toList());
    object.put("initial", NativeWriter.initial(core.history()));
    object.put("confirmedBy", core.confirmedBy());
    object.put("certificate", new CertificateJson(core.history()).write(core.certificate()));
    return object;
  }
}
