package dev.seriate.solver.internal.json;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.format.notation.NotationWriter;
import dev.seriate.history.internal.model.Clock;
import dev.seriate.history.internal.model.Criterion;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.ask.Finding;
import dev.seriate.solver.internal.ask.Misfit;
import dev.seriate.solver.internal.ask.OrderTrial;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.explain.Sentence;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A result for a script.
 *
 * @param committed how many transactions of the history committed
 * @param order the ids of the finding's order; empty if it has none
 * @param orderBy what came of the order that a field gives, if one was named
 */
public record ResultJson(
    Finding finding,
    Criterion criterion,
    Level level,
    int committed,
    List<String> order,
    List<List<@Nullable Object>> sources,
    OrderTrial.@Nullable Report orderBy,
    Duration clockSkew) {
  public ResultJson(Finding finding, Level level, int committed, List<String> order) {
    this(
        finding,
        Criterion.of(Isolation.SERIALIZABLE),
        level,
        committed,
        order,
        List.of(),
        null,
        Duration.ZERO);
  }

  /** Returns the object as one line. */
  public String line() {
    return JsonTrees.write(tree());
  }

  /** Returns the object as maps, lists and scalars. */
  public Map<String, @Nullable Object> tree() {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    object.put("isolation", criterion.toString());
    object.put("level", level.longName());
    object.put("engine", finding.engine().toString());
    object.put(
        "verdict",
        finding instanceof Finding.GaveUp
            ? "unknown"
            : criterion.verdict(finding instanceof Finding.Ordered));
    object.put(
        "valid", finding instanceof Finding.GaveUp ? null : finding instanceof Finding.Ordered);
    object.put("transactions", committed);
    if (!clockSkew.isZero()) {
      object.put("clockSkew", Clock.spell(clockSkew));
    }
    if (orderBy != null) {
      object.put("orderBy", orderBy(orderBy));
    }
    if (finding instanceof Finding.Ordered ordered) {
      object.put("work", ordered.work());
      object.put("order", order);
      if (criterion.isolation() != Isolation.SERIALIZABLE) {
        object.put("sources", sources);
      }
      Core stronger = ordered.stronger();
      if (stronger != null) {
        object.put("failsLevel", stronger.needs().longName());
        object.put("failure", addCore(new LinkedHashMap<>(), stronger));
      }
    } else if (finding instanceof Finding.Refuted refuted) {
      addViolation(object, refuted.explanation());
      AnomaliesJson.add(object, refuted.kinds(), ResultJson::addViolation);
      object.put("work", refuted.work());
    } else if (finding instanceof Finding.GaveUp gaveUp) {
      object.put("message", gaveUp.reason());
      object.put("advice", gaveUp.advice());
      Explanation stronger = gaveUp.stronger();
      if (stronger != null) {
        Map<String, @Nullable Object> failure = new LinkedHashMap<>();
        addViolation(failure, stronger);
        object.put("failsLevel", stronger.core().needs().longName());
        object.put("failure", failure);
      }
    }
    return object;
  }

  private static Map<String, @Nullable Object> orderBy(OrderTrial.Report report) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    object.put("field", report.field());
    object.put("valid", report.valid());
    object.put("message", report.message());
    object.put("without", report.without());
    Misfit misfit = report.misfit();
    if (misfit != null) {
      object.put("transaction", misfit.transaction().toString());
      Optional.ofNullable(misfit.read())
          .ifPresent(
              read ->
                  object.put(
                      "read", List.of(NotationWriter.word(read.kind()), read.key(), read.value())));
    }
    return object;
  }

  private static void addViolation(Map<String, @Nullable Object> object, Explanation explanation) {
    Core core = explanation.core();
    Recording history = core.history();
    object.put("anomaly", explanation.anomaly().name());
    Optional.ofNullable(explanation.anomaly().adya()).ifPresent(adya -> object.put("adya", adya));
    addCore(object, core);
    object.put("minimal", core.minimal());
    if (core.needsIsWeakest()) {
      object.put("needsLevel", core.needs().longName());
    }
    Witness weaker = core.weaker();
    if (weaker != null) {
      object.put(
          "weakerOrder",
          Arrays.stream(weaker.order()).mapToObj(t -> history.id(t).toString()).toList());
      if (!weaker.sources().isEmpty()) {
        object.put("weakerSources", weaker.listSources(history));
      }
    }
    object.put("breaks", core.reach().breaks().toString());
    core.reach().allowedBy().ifPresent(allowing -> object.put("allowedBy", allowing.toString()));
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

  private static Map<String, @Nullable Object> addCore(
      Map<String, @Nullable Object> object, Core core) {
    object.put("core", core.history().transactions().stream().map(NativeWriter::tree).toList());
    object.put("initial", NativeWriter.initial(core.history()));
    object.put("confirmedBy", core.confirmedBy());
    if (core.isolation() != Isolation.SERIALIZABLE) {
      object.put("confirmedAt", core.isolation().toString());
    }
    object.put("certificate", new CertificateJson(core.history()).write(core.certificate()));
    return object;
  }
}
