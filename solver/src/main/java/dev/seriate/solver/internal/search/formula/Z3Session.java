package dev.seriate.solver.internal.search.formula;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.formula.CvFormula;
import dev.seriate.history.internal.model.Remedy;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sosy_lab.common.ShutdownManager;
import org.sosy_lab.common.ShutdownNotifier;
import org.sosy_lab.common.configuration.Configuration;
import org.sosy_lab.common.configuration.InvalidConfigurationException;
import org.sosy_lab.common.log.LogManager;
import org.sosy_lab.java_smt.SolverContextFactory;
import org.sosy_lab.java_smt.api.BooleanFormula;
import org.sosy_lab.java_smt.api.BooleanFormulaManager;
import org.sosy_lab.java_smt.api.IntegerFormulaManager;
import org.sosy_lab.java_smt.api.Model;
import org.sosy_lab.java_smt.api.NumeralFormula.IntegerFormula;
import org.sosy_lab.java_smt.api.ProverEnvironment;
import org.sosy_lab.java_smt.api.SolverContext;
import org.sosy_lab.java_smt.api.SolverContext.ProverOptions;
import org.sosy_lab.java_smt.api.SolverException;

/** One run of Z3, with an integer position for each transaction. */
final class Z3Session implements CvFormula.Sink {
  private final BooleanFormulaManager booleans;
  private final IntegerFormulaManager integers;
  private final List<IntegerFormula> positions;
  private final List<BooleanFormula> atoms = new ArrayList<>();
  private final Map<BooleanFormula, CvFormula.Origin> clauses = new LinkedHashMap<>();

  /** A model's positions, or else an unsat core. */
  record Answer(long @Nullable [] positions, List<CvFormula.Origin> core) {}

  private Z3Session(SolverContext context, int nodes) {
    booleans = context.getFormulaManager().getBooleanFormulaManager();
    integers = context.getFormulaManager().getIntegerFormulaManager();
    positions =
        IntStream.range(0, nodes).mapToObj(node -> integers.makeVariable("p" + node)).toList();
  }

  static Answer solve(CvFormula formula, Budget budget) {
    ShutdownManager shutdown = ShutdownManager.create();
    Timer watchdog = watch(budget, shutdown);
    try {
      return solve(formula, budget, shutdown.getNotifier(), UnaryOperator.identity());
    } finally {
      watchdog.cancel();
    }
  }

  /** Solves until told to stop. Tests wrap the prover, to stop it at a call of their choice. */
  static Answer solve(
      CvFormula formula,
      Budget budget,
      ShutdownNotifier stop,
      UnaryOperator<ProverEnvironment> wrap) {
    // z3-turnkey has loaded the native library already, so JavaSMT's loader does nothing.
    try (SolverContext context =
        new SolverContextFactory(
                Configuration.defaultConfiguration(),
                LogManager.createNullLogManager(),
                stop,
                library -> {})
            .generateContext(SolverContextFactory.Solvers.Z3)) {
      Z3Session session = new Z3Session(context, formula.forced().nodeCount());
      formula.emit(session, budget);
      try (ProverEnvironment prover =
          wrap.apply(
              context.newProverEnvironment(
                  ProverOptions.GENERATE_MODELS, ProverOptions.GENERATE_UNSAT_CORE))) {
        Answer answer = session.prove(prover, stop);
        // A model or core that was being read when Z3 was stopped may be incomplete.
        stop.shutdownIfNecessary();
        return answer;
      }
    } catch (InterruptedException
        | SolverException
        | InvalidConfigurationException
        | com.microsoft.z3.Z3Exception e) {
      throw gaveUp(e, budget);
    } catch (RuntimeException e) {
      // Once Z3 is stopped, any call may fail, and JavaSMT reports that in many ways.
      throw stop.shouldShutdown() ? gaveUp(e, budget) : e;
    }
  }

  /** Names the budget's own limit, if that is the cause. */
  private static LimitReached gaveUp(Exception cause, Budget budget) {
    budget.check();
    return new LimitReached(
        "Z3 gave up (" + cause.getMessage() + "); " + Remedy.OTHER_ENGINE.text("lazy"));
  }

  /** Z3 cannot watch the budget from native code, so another thread stops it. */
  private static Timer watch(Budget budget, ShutdownManager shutdown) {
    Thread caller = Thread.currentThread();
    Timer timer = new Timer("z3-watchdog", true);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            if (budget.remainingNanos() <= 0 || caller.isInterrupted()) {
              shutdown.requestShutdown("time limit");
            }
          }
        },
        50,
        50);
    return timer;
  }

  private Answer prove(ProverEnvironment prover, ShutdownNotifier stop)
      throws InterruptedException, SolverException {
    for (BooleanFormula clause : clauses.keySet()) {
      prover.addConstraint(clause);
    }
    stop.shutdownIfNecessary();
    boolean unsat = prover.isUnsat();
    stop.shutdownIfNecessary();
    if (unsat) {
      return new Answer(null, prover.getUnsatCore().stream().map(clauses::get).toList());
    }
    try (Model model = prover.getModel()) {
      // A transaction that no constraint mentions has no value, and can stand anywhere.
      return new Answer(
          positions.stream()
              .mapToLong(
                  position ->
                      Objects.requireNonNullElse(model.evaluate(position), BigInteger.ZERO)
                          .longValueExact())
              .toArray(),
          List.of());
    }
  }

  @Override
  public int before(int a, int b) {
    atoms.add(integers.lessThan(positions.get(a), positions.get(b)));
    return atoms.size();
  }

  @Override
  public int newSelector(int read, int source) {
    atoms.add(booleans.makeVariable("s" + atoms.size()));
    return atoms.size();
  }

  @Override
  public void clause(CvFormula.Origin origin, int... literals) {
    clauses.putIfAbsent(
        booleans.or(
            Arrays.stream(literals)
                .mapToObj(
                    literal ->
                        literal > 0
                            ? atoms.get(literal - 1)
                            : booleans.not(atoms.get(-literal - 1)))
                .toList()),
        origin);
  }
}
