package dev.seriate.solver.internal.json;

import dev.seriate.history.Isolation;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.format.notation.NotationWriter;
import dev.seriate.history.internal.model.Clock;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.ask.Answer;
import dev.seriate.solver.internal.ask.Census;
import dev.seriate.solver.internal.ask.Misfit;
import dev.seriate.solver.internal.ask.OrderTrial;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.explain.Sentence;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An answer for a script. */
public final class ResultJson {
  private ResultJson() {}

  /** Returns the object as maps, lists and scalars. */
  public static Map<String, @Nullable Object> tree(Answer answer) {
    Question question = answer.named();
    boolean known = answer.holds() || answer.isViolated();
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    object.put("isolation", question.name());
    object.put("level", question.level().longName());
    object.put("engine", answer.engine().toString());
    object.put("verdict", known ? question.verdict(answer.holds()) : "unknown");
    object.put("valid", known ? answer.holds() : null);
    object.put("transactions", answer.committed());
    if (!question.skew().isZero()) {
      object.put("clockSkew", Clock.spell(question.skew()));
    }
    OrderTrial.Report orderBy = answer.orderBy();
    if (orderBy != null) {
      object.put("orderBy", orderBy(orderBy));
    }
    Explanation violation = answer.violation();
    if (answer.holds()) {
      object.put("work", answer.work());
      object.put("order", answer.order());
      if (!question.demandsSerialOrder()) {
        object.put("sources", answer.sources());
      }
    } else if (violation != null) {
      addViolation(object, violation);
      if (!answer.kinds().isEmpty()) {
        object.put("anomalies", answer.kinds().stream().map(ResultJson::kind).toList());
      }
      List<Census.Group> groups = Census.byLabels(answer.kinds());
      if (!groups.isEmpty()) {
        object.put("byLabels", groups.stream().map(ResultJson::group).toList());
      }
      object.put("work", answer.work());
    } else {
      object.put("message", answer.reason());
      object.put("advice", answer.advice());
    }
    Core stronger = answer.stronger();
    Explanation failure = answer.failure();
    if (stronger != null) {
      object.put("failsLevel", stronger.needs().longName());
      object.put(
          "failure",
          failure == null
              ? addCore(new LinkedHashMap<>(), stronger)
              : addViolation(new LinkedHashMap<>(), failure));
    }
    return object;
  }

  private static Map<String, @Nullable Object> kind(Census.Kind kind) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    object.put("count", kind.count());
    return addViolation(object, kind.example());
  }

  private static Map<String, @Nullable Object> group(Census.Group group) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    object.put("labels", group.labels());
    object.put("count", group.count());
    return addViolation(object, group.example());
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

  private static Map<String, @Nullable Object> addViolation(
      Map<String, @Nullable Object> object, Explanation explanation) {
    Core core = explanation.core();
    Recording history = core.history();
    object.put("anomaly", explanation.anomaly().name());
    Optional.ofNullable(explanation.anomaly().adya()).ifPresent(adya -> object.put("adya", adya));
    addCore(object, core);
    object.put("minimal", core.minimal());
    if (core.needsIsWeakest()) {
      object.put("needsLevel", core.needs().longName());
    }
    Confirmed belowLevel = core.belowLevel();
    if (belowLevel != null) {
      Witness weaker = belowLevel.witness();
      object.put(
          "weakerOrder",
          Arrays.stream(weaker.order()).mapToObj(t -> history.id(t).toString()).toList());
      if (!weaker.sources().isEmpty()) {
        object.put("weakerSources", weaker.listSources(history));
      }
    }
    object.put("breaks", core.breaks().toString());
    core.allowedBy().ifPresent(allowing -> object.put("allowedBy", allowing.toString()));
    Map<String, String> origins = new LinkedHashMap<>();
    history
        .transactions()
        .forEach(t -> t.origin().ifPresent(origin -> origins.put(t.id().toString(), origin)));
    object.put("origins", origins);
    object.put(
        "explanation",
        explanation.sentences().stream().map(sentence -> sentence(sentence, history)).toList());
    object.put("hints", explanation.hints());
    return object;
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
    Map<String, List<List<Value>>> conditions = core.history().conditions();
    if (!conditions.isEmpty()) {
      object.put("conditions", conditions);
    }
    object.put("confirmedBy", core.confirmedBy());
    if (core.isolation() != Isolation.SERIALIZABLE) {
      object.put("confirmedAt", core.isolation().toString());
    }
    object.put("certificate", new CertificateJson(core.history()).write(core.certificate()));
    return object;
  }
}
