package dev.seriate.solver.internal.search.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.formula.CvFormula;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sosy_lab.common.ShutdownManager;
import org.sosy_lab.java_smt.api.Model;
import org.sosy_lab.java_smt.api.ProverEnvironment;

/** Stops the real Z3 just after a chosen call, as the watchdog may. */
class Z3SessionTest {
  private final ShutdownManager shutdown = ShutdownManager.create();
  private final List<String> calls = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "true,addConstraint",
    "true,isUnsat",
    "true,getModel",
    "true,evaluate",
    "false,addConstraint",
    "false,isUnsat",
    "false,getUnsatCore"
  })
  void aStopAfterAnyCallIsALimit(boolean serializable, String call) {
    assertThatThrownBy(() -> solve(serializable, call, this::stop))
        .isInstanceOf(LimitReached.class);
  }

  @ParameterizedTest
  @CsvSource({"true,addConstraint,isUnsat", "true,isUnsat,getModel", "false,isUnsat,getUnsatCore"})
  void aStoppedProverIsAskedNoFurther(boolean serializable, String call, String next) {
    assertThatThrownBy(() -> solve(serializable, call, this::stop))
        .isInstanceOf(LimitReached.class);
    assertThat(calls).contains(call).doesNotContain(next);
  }

  @ParameterizedTest
  @CsvSource({"true,getModel", "true,evaluate", "true,close", "false,getUnsatCore"})
  void aFailureAfterAStopIsALimit(boolean serializable, String call) {
    Runnable stopAndFail =
        () -> {
          stop();
          fail();
        };
    assertThatThrownBy(() -> solve(serializable, call, stopAndFail))
        .isInstanceOf(LimitReached.class);
  }

  @Test
  void aFailureWithoutAStopIsNotHidden() {
    assertThatThrownBy(() -> solve(true, "evaluate", Z3SessionTest::fail))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void withoutAStopBothAnswersAreGiven() {
    assertThat(solve(true, "none", this::stop).positions()).hasSize(2);
    assertThat(solve(false, "none", this::stop).core()).isNotEmpty();
  }

  private void stop() {
    shutdown.requestShutdown("time limit");
  }

  private static void fail() {
    throw new IllegalStateException("planted");
  }

  private Z3Session.Answer solve(boolean serializable, String call, Runnable after) {
    History history =
        History.builder()
            .transaction(1)
            .read("x", null)
            .write("y", 1)
            .transaction(2)
            .read("y", serializable ? 1 : null)
            .write("x", 1)
            .build();
    NormalForm form = NormalForm.of(Recording.of(history));
    return Z3Session.solve(
        CvFormula.full(ForcedOrder.of(form, Level.SERIALIZABLE)),
        Budget.unlimited(),
        shutdown.getNotifier(),
        prover -> watched(ProverEnvironment.class, prover, call, after));
  }

  private <T> T watched(Class<T> type, T target, String call, Runnable after) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          calls.add(method.getName());
          try {
            Object result = method.invoke(target, arguments);
            if (method.getName().equals(call)) {
              after.run();
            }
            return result instanceof Model model
                ? watched(Model.class, model, call, after)
                : result;
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
