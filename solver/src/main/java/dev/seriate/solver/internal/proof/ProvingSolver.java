package dev.seriate.solver.internal.proof;

import dev.seriate.encodings.internal.Budget;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sat4j.core.LiteralsUtils;
import org.sat4j.core.VecInt;
import org.sat4j.minisat.constraints.MixedDataStructureDanielWL;
import org.sat4j.minisat.core.DataStructureFactory;
import org.sat4j.minisat.core.Pair;
import org.sat4j.minisat.core.Solver;
import org.sat4j.minisat.learning.MiniSATLearning;
import org.sat4j.minisat.orders.RSATPhaseSelectionStrategy;
import org.sat4j.minisat.orders.VarOrderHeap;
import org.sat4j.minisat.restarts.MiniSATRestarts;
import org.sat4j.specs.Constr;
import org.sat4j.specs.ContradictionException;
import org.sat4j.specs.IConstr;
import org.sat4j.specs.ISolverService;
import org.sat4j.specs.SearchListenerAdapter;
import org.sat4j.specs.TimeoutException;

/**
 * Sat4j, logging each clause that it learns with the ones that it resolved. Those are read off its
 * trail at the conflict, which is far cheaper than finding them again by propagation.
 */
@SuppressWarnings("serial") // Sat4j's classes are Serializable, but these are never stored.
public final class ProvingSolver extends Solver<DataStructureFactory> {
  private final ProofLog log;
  private final Budget budget;
  private final IdentityHashMap<Constr, Integer> numbers = new IdentityHashMap<>();

  /** By Sat4j's internal literal: the logged clause that states just that, or 0. */
  private int[] units = new int[0];

  /** By variable: the latest analysis that met it, and its reason before Sat4j dropped that. */
  private int[] met = new int[0];

  private Constr[] reasons = new Constr[0];
  private int analysis;
  private final IntArrayList hints = new IntArrayList();
  private final IntArrayList stack = new IntArrayList();
  private int empty;
  private long decisionsMade;
  private long conflicts;
  private long lastStep;
  private Watcher watcher = new Watcher() {};

  /** A constraint that is not among the solver's clauses, but is in the log. */
  public interface Logged {
    int number();
  }

  /** What the solver's owner does along the way. */
  public interface Watcher {
    /** Returns the effort spent outside the solver. */
    default long steps() {
      return 0;
    }

    default void onConflict() {}

    /** Called with no decision made, when clauses may be added. */
    default void onRestart() {}
  }

  public ProvingSolver(ProofLog log, Budget budget) {
    this(new MiniSATLearning<>(), log, budget);
  }

  private ProvingSolver(
      MiniSATLearning<DataStructureFactory> learning, ProofLog log, Budget budget) {
    super(
        learning,
        new MixedDataStructureDanielWL(),
        new VarOrderHeap(new RSATPhaseSelectionStrategy()),
        new MiniSATRestarts());
    this.log = log;
    this.budget = budget;
    learning.setSolver(this);
    setSimplifier(EXPENSIVE_SIMPLIFICATION);
    setSearchListener(new Listener());
    // A limit in conflicts starts no timer thread; the listener watches the clock.
    setTimeoutOnConflicts(Integer.MAX_VALUE);
  }

  public void watch(Watcher owner) {
    watcher = owner;
  }

  /** Declares the variables up to this one. */
  public void declare(int variable) {
    registerLiteral(variable);
    units = IntArrays.grow(units, 2 * variable + 2);
    met = IntArrays.grow(met, variable + 1);
    reasons = reasons.length < met.length ? new Constr[met.length] : reasons;
  }

  /** Adds a clause of the log. */
  public void add(int clause) {
    int[] literals = log.literals(clause);
    int open = 0;
    int last = 0;
    for (int literal : literals) {
      int internal = LiteralsUtils.toInternal(literal);
      if (empty != 0 || units[internal] != 0) {
        return;
      } else if (units[internal ^ 1] == 0 && internal != last) {
        open++;
        last = internal;
      }
    }
    if (open == 0) {
      empty = resolve(clause, new int[0]);
      return;
    } else if (open == 1) {
      units[last] = resolve(clause, new int[] {LiteralsUtils.toDimacs(last)});
    }
    try {
      numbers.put(
          (Constr) addClause(new VecInt(open == 1 ? log.literals(units[last]) : literals)), clause);
    } catch (ContradictionException e) {
      throw new IllegalStateException("Sat4j refused a clause that has an open literal", e);
    }
  }

  /** Returns whether the clauses have a model, or nothing if that takes more steps. */
  public Optional<Boolean> solve(long effort) {
    lastStep = steps() + effort;
    undertimeout = true;
    try {
      return Optional.of(empty == 0 && isSatisfiable(true));
    } catch (TimeoutException e) {
      return empty == 0 ? Optional.empty() : Optional.of(false);
    }
  }

  /** Returns the logged empty clause, after a refutation. */
  public int empty() {
    return empty;
  }

  public long conflicts() {
    return conflicts;
  }

  /** Returns the effort so far. Sat4j clears a mark for each variable at each conflict. */
  public long steps() {
    return watcher.steps() + 10 * getStats().getPropagations() + conflicts * (200 + nVars() / 32);
  }

  @Override
  public boolean enqueue(int literal, @Nullable Constr reason) {
    if (reason != null && trailLim.isEmpty() && units[literal] == 0 && voc.isUnassigned(literal)) {
      units[literal] = resolve(number(reason), new int[] {LiteralsUtils.toDimacs(literal)});
    }
    return super.enqueue(literal, reason);
  }

  @Override
  public void analyze(Constr conflict, Pair result) throws TimeoutException {
    for (int i = trailLim.last(); i < trail.size(); i++) {
      reasons[trail.get(i) >> 1] = voc.getReason(trail.get(i));
    }
    super.analyze(conflict, result);
    Constr learnt = result.getReason();
    int[] literals = new int[learnt.size()];
    for (int i = 0; i < literals.length; i++) {
      literals[i] = LiteralsUtils.toDimacs(learnt.get(i));
    }
    numbers.put(learnt, resolve(number(conflict), literals));
  }

  private int number(Constr clause) {
    return clause instanceof Logged logged
        ? logged.number()
        : Objects.requireNonNull(numbers.get(clause));
  }

  /**
   * Logs what a false clause comes to, once all but some literals are replaced by their reasons.
   */
  private int resolve(int conflict, int[] kept) {
    analysis++;
    for (int literal : kept) {
      met[Math.abs(literal)] = analysis;
    }
    hints.clear();
    stack.push(conflict);
    stack.push(0);
    while (!stack.isEmpty()) {
      int at = stack.popInt();
      int[] literals = log.literals(stack.topInt());
      while (at < literals.length && met[Math.abs(literals[at])] == analysis) {
        at++;
      }
      if (at == literals.length) {
        hints.add(stack.popInt());
        continue;
      }
      int implied = LiteralsUtils.toInternal(-literals[at]);
      met[implied >> 1] = analysis;
      stack.push(at + 1);
      stack.push(
          units[implied] != 0
              ? units[implied]
              : number(voc.isUnassigned(implied) ? reasons[implied >> 1] : voc.getReason(implied)));
      stack.push(0);
    }
    return log.learnt(kept, hints.toIntArray());
  }

  private final class Listener extends SearchListenerAdapter<ISolverService> {
    @Override
    public void conflictFound(IConstr clause, int level, int trailLevel) {
      if (level == 0) {
        empty = resolve(number((Constr) clause), new int[0]);
      }
      if ((++conflicts & 0xFF) == 0) {
        budget.report("searching, " + conflicts + " conflicts");
      }
      watcher.onConflict();
      if (steps() > lastStep) {
        undertimeout = false;
      }
    }

    @Override
    public void restarting() {
      // After a pause Sat4j has not gone back to the root.
      if (trailLim.isEmpty()) {
        watcher.onRestart();
      }
      if (empty != 0) {
        undertimeout = false;
      }
    }

    @Override
    public void assuming(int literal) {
      if ((++decisionsMade & 0x3F) == 0) {
        budget.check();
      }
    }
  }
}
