package dev.seriate.solver.internal.json;

import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rejected;
import dev.seriate.kernel.internal.Rule;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A certificate as JSON. A transaction is its id, and t0 is null; a read is its transaction and its
 * place among that one's operations in the core, from 0; in a scan, the key follows.
 */
final class CertificateJson {
  private final Recording core;

  CertificateJson(Recording core) {
    this.core = core;
  }

  Map<String, Object> write(Certificate certificate) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("by", certificate.method());
    if (certificate instanceof Certificate.ByOutcome cases) {
      object.put("by", "outcome");
      object.put("swap", place(cases.swap()));
      object.put("noEffect", write(cases.noEffect()));
      object.put("tookEffect", write(cases.tookEffect()));
    } else if (certificate instanceof Certificate.Argument argument) {
      write(argument, object);
    } else if (certificate instanceof Certificate.Proof proof) {
      object.put("variables", proof.variables().stream().map(this::write).toList());
      object.put(
          "given", proof.given().stream().map(rule -> write(rule, new LinkedHashMap<>())).toList());
      object.put(
          "learnt",
          proof.learnt().stream()
              .map(learnt -> List.of(learnt.literals(), learnt.hints()))
              .toList());
    }
    return object;
  }

  private Map<String, Object> write(Certificate.Argument argument, Map<String, Object> object) {
    object.put(
        "steps",
        argument.steps().stream()
            .map(
                step -> {
                  Map<String, Object> fields = write(step.rule(), write(step.fact()));
                  fields.put("because", step.because());
                  return fields;
                })
            .toList());
    write(argument.rule(), object).put("because", argument.because());
    object.put(
        "cases",
        argument.cases().stream()
            .map(branch -> write(branch.argument(), write(branch.assumed())))
            .toList());
    return object;
  }

  private Map<String, Object> write(Fact fact) {
    Map<String, Object> object = new LinkedHashMap<>();
    if (fact instanceof Fact.Before order) {
      object.put("before", List.of(id(order.first()), id(order.second())));
    } else if (fact instanceof Fact.From from) {
      object.put(from.holds() ? "from" : "notFrom", List.of(place(from.read()), id(from.source())));
    }
    return object;
  }

  private Map<String, Object> write(Rule rule, Map<String, Object> object) {
    object.put("rule", name(rule.kind()));
    object.put("reads", Arrays.stream(rule.reads()).mapToObj(this::place).toList());
    object.put("of", Arrays.stream(rule.of()).mapToObj(this::id).toList());
    return object;
  }

  private static String name(Rule.Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private Object id(int t) {
    return t == Fact.INITIAL
        ? Value.NULL
        : t >= 0 ? core.id(t).toString() : Map.of("snapshot", id(Fact.owner(t)));
  }

  private List<Object> place(int op) {
    Object reader = id(core.owner(op));
    int place = core.scans().place(op);
    return core.isScanned(op)
        ? List.of(reader, place, core.keys().get(core.key(op)))
        : List.of(reader, place);
  }

  /** Reads a certificate, or throws {@link Rejected} if it has another shape. */
  Certificate read(@Nullable Object tree) {
    Map<?, ?> object = Shapes.object(tree);
    return switch (String.valueOf(object.get("by"))) {
      case "enumeration" -> new Certificate.Exhaustion();
      case "argument" -> argument(object);
      case "outcome" ->
          new Certificate.ByOutcome(
              op(object.get("swap")), read(object.get("noEffect")), read(object.get("tookEffect")));
      case "proof" ->
          new Certificate.Proof(
              Shapes.objects(object.get("variables"), this::fact),
              Shapes.objects(object.get("given"), this::rule),
              Shapes.list(object.get("learnt")).stream()
                  .map(Shapes::pair)
                  .map(
                      pair ->
                          new Certificate.Learnt(
                              Shapes.ints(pair.get(0)), Shapes.ints(pair.get(1))))
                  .toList());
      default -> throw new Rejected("expected enumeration, argument, proof or outcome as \"by\"");
    };
  }

  private Certificate.Argument argument(Map<?, ?> object) {
    return new Certificate.Argument(
        Shapes.objects(
            object.get("steps"),
            step -> new Certificate.Step(fact(step), rule(step), Shapes.ints(step.get("because")))),
        rule(object),
        Shapes.ints(object.get("because")),
        Shapes.objects(
            object.get("cases"), branch -> new Certificate.Case(fact(branch), argument(branch))));
  }

  private Fact fact(Map<?, ?> object) {
    if (object.containsKey("before")) {
      List<?> pair = Shapes.pair(object.get("before"));
      return new Fact.Before(transaction(pair.get(0)), transaction(pair.get(1)));
    }
    boolean holds = object.containsKey("from");
    List<?> pair = Shapes.pair(object.get(holds ? "from" : "notFrom"));
    return new Fact.From(op(pair.get(0)), transaction(pair.get(1)), holds);
  }

  private Rule rule(Map<?, ?> object) {
    for (Rule.Kind kind : Rule.Kind.values()) {
      if (name(kind).equals(object.get("rule"))) {
        return new Rule(
            kind,
            Shapes.list(object.get("reads")).stream()
                .mapToInt(this::op)
                // A place names a swap's read, but this rule is about its write.
                .map(op -> kind == Rule.Kind.CONFLICT && core.isSwap(op) ? op + 1 : op)
                .toArray(),
            Shapes.list(object.get("of")).stream().mapToInt(this::transaction).toArray());
      }
    }
    throw Shapes.expected("the name of a rule", object.get("rule"));
  }

  private int transaction(@Nullable Object id) {
    if (id instanceof Map<?, ?> point && point.get("snapshot") instanceof String owner) {
      return Fact.snapshot(transaction(owner));
    }
    int t = id == null ? Fact.INITIAL : core.find(id.toString());
    if (id != null && t < 0) {
      throw Shapes.expected("a transaction of the core", id);
    }
    return t;
  }

  private int op(@Nullable Object tree) {
    List<?> parts = Shapes.list(tree);
    int t = parts.size() == 2 || parts.size() == 3 ? transaction(parts.get(0)) : -1;
    int op =
        t >= 0 && parts.get(1) instanceof Long place
            ? core.scans().find(t, place, Shapes.key(parts, 2))
            : -1;
    if (op < 0) {
      throw Shapes.expected("an operation of the core", tree);
    }
    return op;
  }
}
