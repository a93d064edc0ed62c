package dev.seriate.solver.internal.proof;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.ForcedOrder.Reason;
import dev.seriate.encodings.internal.graph.LostSources;
import dev.seriate.encodings.internal.graph.Paths;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.kernel.internal.Rule.Kind;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Explains, after the fact, why pruning added an edge or ruled out a source, as instances of the
 * kernel's rules.
 *
 * <p>Pruning records only the read behind each edge. For an edge from a reader to an overwriter,
 * say, this finds the path from the read's source to that overwriter among the earlier edges, and
 * explains those in turn. It takes nodes and reads of the normal form; its inferences use the
 * recording's numbers.
 */
public final class Derivation {
  private final ForcedOrder forced;
  private final NormalForm form;
  private final Paths paths;
  private final Int2ObjectMap<Inference> edges = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectMap<List<Inference>> exclusions = new Int2ObjectOpenHashMap<>();

  /** A clause of an engine follows from some facts and one rule. */
  public static final class Premises {
    final List<Inference> facts;
    final Rule rule;

    Premises(List<Inference> facts, Rule rule) {
      this.facts = facts;
      this.rule = rule;
    }
  }

  /**
   * Thrown when an edge being explained contradicts the order that a list shows. That cycle refutes
   * the history by itself, so the rest of the derivation is not needed.
   */
  static final class CycleFound extends RuntimeException {
    private static final long serialVersionUID = 1L;
    final transient Reasoning reasoning;

    private CycleFound(Reasoning reasoning) {
      super(null, null, false, false);
      this.reasoning = reasoning;
    }
  }

  Derivation(ForcedOrder forced, Budget budget) {
    this.forced = forced;
    form = forced.form();
    paths = new Paths(forced, budget);
  }

  Paths paths() {
    return paths;
  }

  private int transaction(int node) {
    return node == NormalForm.INITIAL ? Fact.INITIAL : form.transaction(node);
  }

  private boolean isList(int read) {
    return form.history().isList(form.readKey(read));
  }

  /** Explains a path between transactions. A run along a session, time or a list is one step. */
  List<Inference> path(IntList path) {
    List<Inference> steps = new ArrayList<>();
    for (int i = 0; i < path.size(); ) {
      int first = path.getInt(i++);
      int last = first;
      while (i < path.size()
          && continues(last, path.getInt(i))
          && forced.to(path.getInt(i)) != forced.from(first)) {
        last = path.getInt(i++);
      }
      steps.add(
          first == last && forced.read(first) >= 0 ? edge(first) : run(forced.from(first), last));
    }
    return steps;
  }

  boolean continues(int edge, int next) {
    int read = forced.read(edge);
    return forced.reason(edge) == forced.reason(next)
        && (read < 0
            || (forced.reason(edge) == Reason.SOURCE
                && form.isImplied(read)
                && form.readKey(read) == form.readKey(forced.read(next))));
  }

  private Inference run(int start, int last) {
    int from = transaction(start);
    int to = transaction(forced.to(last));
    int read = forced.read(last);
    Rule rule =
        read < 0
            ? Rule.of(forced.reason(last) == Reason.TIME ? Kind.TIME : Kind.SESSION, from, to)
            : form.isImplied(read)
                ? Rule.on(Kind.LIST_ORDER, form.readOp(read), from, to)
                : Rule.on(Kind.SHOWN, form.readOp(read), from);
    return Inference.outright(from, to, rule);
  }

  /** Explains an edge that a read is behind. */
  Inference edge(int edge) {
    Inference known = edges.get(edge);
    if (known == null) {
      known = forced.reason(edge) == Reason.SOURCE ? byCRule(edge) : byVRule(edge);
      edges.put(edge, known);
    }
    return known;
  }

  private Inference byCRule(int edge) {
    int read = forced.read(edge);
    if (isList(read)) {
      return run(forced.from(edge), edge);
    }
    Premises premises = cRule(read, forced.from(edge));
    return Inference.of(
        ordering(edge), premises.rule, premises.facts.stream().map(List::of).toList());
  }

  /** An edge from V-rule holds because a path closes the other side of its disjunction. */
  private Inference byVRule(int edge) {
    int read = forced.read(edge);
    int source = forced.source(read);
    boolean overwriter = forced.reason(edge) == Reason.OVERWRITER;
    int writer = overwriter ? forced.to(edge) : forced.from(edge);
    Inference ofList = isList(read) ? byList(read, source, writer) : null;
    if (ofList != null && ofList.fact().equals(ordering(edge))) {
      return ofList;
    }
    List<Inference> closing =
        source == NormalForm.INITIAL
            ? List.of()
            : path(
                overwriter
                    ? paths.between(source, writer, forced.premises(edge))
                    : paths.between(writer, form.reader(read), forced.premises(edge)));
    if (ofList != null) {
      throw new CycleFound(
          Reasoning.cycle(Stream.concat(closing.stream(), Stream.of(ofList)).toList()));
    }
    Premises premises = vRule(read, source, writer);
    List<List<Inference>> because = new ArrayList<>(premises.facts.stream().map(List::of).toList());
    if (!closing.isEmpty()) {
      because.add(closing);
    }
    return Inference.of(ordering(edge), premises.rule, because);
  }

  private Fact ordering(int edge) {
    return new Fact.Before(transaction(forced.from(edge)), transaction(forced.to(edge)));
  }

  /** A list says outright on which side of V-rule an appender stands. */
  private Inference byList(int read, int source, int writer) {
    Recording history = form.history();
    int op = form.readOp(read);
    int element = form.writeVersion(form.write(writer, form.readKey(read)));
    int other = transaction(writer);
    boolean beforeSource = false;
    for (int list = history.value(op);
        list != ListValues.EMPTY;
        list = history.lists().parent(list)) {
      if (beforeSource && history.lists().last(list) == element) {
        return Inference.outright(
            other, transaction(source), Rule.on(Kind.LIST_ORDER, op, other, transaction(source)));
      }
      beforeSource |= history.lists().last(list) == form.readVersion(read);
    }
    int reader = transaction(form.reader(read));
    return Inference.outright(
        reader,
        other,
        form.isImplied(read)
            ? Rule.on(Kind.LIST_ORDER, op, reader, other)
            : Rule.on(Kind.MISSED, op, other));
  }

  /** Explains C-rule for a read of a register and one of its candidate sources. */
  public Premises cRule(int read, int source) {
    return new Premises(
        settled(read), Rule.on(Kind.C_RULE, form.readOp(read), transaction(source)));
  }

  /** Explains V-rule for a read, one of its candidate sources and another writer. */
  public Premises vRule(int read, int source, int writer) {
    return isList(read)
        ? new Premises(List.of(), byList(read, source, writer).rule())
        : new Premises(
            settled(read),
            Rule.on(Kind.V_RULE, form.readOp(read), transaction(source), transaction(writer)));
  }

  /** Explains that a read has one of the candidates that are left to it. */
  public Premises sources(int read) {
    return new Premises(exclusions(read), Rule.on(Kind.SOURCES, form.readOp(read)));
  }

  /**
   * Explains that some assumed orderings close a cycle.
   *
   * @param steps in order: edges, and for each assumed ordering the complement of its first node
   */
  public Premises cycle(int[] steps) {
    List<Inference> facts = new ArrayList<>();
    IntArrayList members = new IntArrayList();
    int start = 0;
    for (int i = 0; i <= steps.length; i++) {
      if (i == steps.length || steps[i] < 0) {
        for (Inference step : path(IntArrayList.wrap(steps).subList(start, i))) {
          facts.add(step);
          members.add(step.first());
        }
        if (i < steps.length) {
          members.add(transaction(~steps[i]));
        }
        start = i + 1;
      }
    }
    return new Premises(facts, Rule.of(Kind.CYCLE, members.toIntArray()));
  }

  /** Returns why a read has its one source, if it had more before pruning. */
  private List<Inference> settled(int read) {
    if (forced.narrowedAt(read) == 0 || forced.source(read) == ForcedOrder.AMBIGUOUS) {
      return List.of();
    }
    Premises premises = sources(read);
    return List.of(
        Inference.of(
            new Fact.From(form.readOp(read), transaction(forced.source(read)), true),
            premises.rule,
            premises.facts.stream().map(List::of).toList()));
  }

  /** Returns why each candidate that a read lost is not its source, in their order. */
  List<Inference> exclusions(int read) {
    List<Inference> known = exclusions.get(read);
    if (known == null) {
      known = new ArrayList<>();
      for (LostSources.Loss loss : LostSources.of(forced, paths, read)) {
        known.add(exclusion(read, loss));
      }
      exclusions.put(read, known);
    }
    return known;
  }

  private Inference exclusion(int read, LostSources.Loss loss) {
    int op = form.readOp(read);
    int source = transaction(loss.candidate());
    Rule rule =
        loss.overwriter() < 0
            ? Rule.on(Kind.C_RULE, op, source)
            : Rule.on(Kind.V_RULE, op, source, transaction(loss.overwriter()));
    return Inference.of(
        new Fact.From(op, source, false), rule, loss.paths().stream().map(this::path).toList());
  }
}
