package dev.seriate.solver.internal.search.weak;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.HistoryIndex;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.internal.proof.ProofLog;
import dev.seriate.solver.internal.proof.ProvingSolver;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.sat4j.core.LiteralsUtils;
import org.sat4j.minisat.core.IPhaseSelectionStrategy;

/**
 * The sets of sources that cannot go together, as clauses for Sat4j. A source gets a variable when
 * a cycle first assumes it. Once all the sources of a read have one, a clause says that the read
 * needs one of them.
 */
final class SourceClauses {
  /** Orderings are numbered from here. Only the log has them; the solver sees sources alone. */
  private static final int ORDERINGS = 1 << 30;

  private final HistoryIndex index;
  private final Budget budget;
  private final ProofLog log = new ProofLog();
  private final ProvingSolver solver;
  private final Object2IntMap<Fact> variables = new Object2IntOpenHashMap<>();
  private final List<Fact.From> choices = new ArrayList<>();
  private final List<Fact> orderings = new ArrayList<>();

  /** For each read, how many of its sources have no variable yet. */
  private final Int2IntMap untried = new Int2IntOpenHashMap();

  /** The cycle that each logged rule belongs to. */
  private final IdentityHashMap<Rule, Cycle> cycles = new IdentityHashMap<>();

  /** Takes the sources, by operation, that the solver is to try first, as they change. */
  SourceClauses(HistoryIndex index, int[] sources, Budget budget) {
    this.index = index;
    this.budget = budget;
    solver = new ProvingSolver(log, budget);
    solver.getOrder().setPhaseSelectionStrategy(new KeepSources(sources));
  }

  /** Logs a cycle's rules, and gives the solver the clause that follows from them. */
  void add(Cycle cycle) {
    int[] clause = cycle.assumed().stream().mapToInt(fact -> -variable(fact)).toArray();
    IntArrayList hints = new IntArrayList();
    for (Cycle.Link link : cycle.links()) {
      IntArrayList literals = new IntArrayList();
      link.assumed().forEach(fact -> literals.add(-variable(fact)));
      if (!cycle.precedesInitial()) {
        literals.add(ordering(link));
      }
      hints.add(given(literals.toIntArray(), link.rule(), cycle));
    }
    if (!cycle.precedesInitial()) {
      int[] breaks = cycle.links().stream().mapToInt(link -> -ordering(link)).toArray();
      hints.add(given(breaks, cycle.cycle(), cycle));
    }
    solver.add(log.learnt(clause, hints.toIntArray()));
  }

  private int given(int[] literals, Rule rule, Cycle cycle) {
    cycles.put(rule, cycle);
    return log.given(literals, rule);
  }

  private int ordering(Cycle.Link link) {
    Fact fact = link.first() < link.second() ? link.fact() : link.fact().negated();
    if (!variables.containsKey(fact)) {
      variables.put(fact, ORDERINGS + orderings.size());
      orderings.add(fact);
    }
    return link.first() < link.second() ? variables.getInt(fact) : -variables.getInt(fact);
  }

  private int variable(Fact.From choice) {
    if (!variables.containsKey(choice)) {
      int read = choice.read();
      choices.add(choice);
      variables.put(choice, choices.size());
      solver.declare(choices.size());
      int left =
          (untried.containsKey(read) ? untried.get(read) : index.candidates(read).length) - 1;
      untried.put(read, left);
      if (left == 0) {
        int[] any =
            Arrays.stream(index.candidates(read))
                .map(source -> variables.getInt(new Fact.From(read, source, true)))
                .toArray();
        solver.add(log.given(any, Rule.on(Rule.Kind.SOURCES, read)));
      }
    }
    return variables.getInt(choice);
  }

  /** Returns whether every read can have a source that no clause excludes. */
  boolean solve() {
    return solver.solve(Long.MAX_VALUE / 2).orElseThrow();
  }

  /** Returns whether the latest solution leaves a read free to have a source. */
  boolean allows(int read, int source) {
    int variable = variables.getInt(new Fact.From(read, source, true));
    return variable == 0 || solver.model(variable);
  }

  /** Returns why there is no solution: by cases if a few do, else by a proof. */
  Certificate refutation() {
    Certificate.Proof proof =
        log.proof(
            solver.empty(), v -> v < ORDERINGS ? choices.get(v - 1) : orderings.get(v - ORDERINGS));
    List<Cycle> used =
        proof.given().stream().filter(cycles::containsKey).map(cycles::get).distinct().toList();
    Certificate cases = CaseSplit.of(index, used, budget.tuning());
    return cases != null ? cases : proof;
  }

  /** Keeps each read's source for as long as the clauses let it. */
  @SuppressWarnings("serial") // Sat4j's classes are Serializable, but these are never stored.
  private final class KeepSources implements IPhaseSelectionStrategy {
    private final int[] sources;

    KeepSources(int[] sources) {
      this.sources = sources;
    }

    @Override
    public int select(int variable) {
      Fact.From choice = choices.get(variable - 1);
      return LiteralsUtils.toInternal(
          sources[choice.read()] == choice.source() ? variable : -variable);
    }

    @Override
    public void init(int length) {}

    @Override
    public void init(int variable, int literal) {}

    @Override
    public void assignLiteral(int literal) {}

    @Override
    public void updateVar(int literal) {}

    @Override
    public void updateVarAtDecisionLevel(int literal) {}
  }
}
