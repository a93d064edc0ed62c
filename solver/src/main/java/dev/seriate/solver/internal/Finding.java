package dev.seriate.solver.internal;

import dev.seriate.history.Level;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.explain.Explanation;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The checked result of deciding a history. */
public sealed interface Finding {
  /** Returns the engine that decided, or that was asked to. */
  Engine engine();

  /**
   * A serial order that has been replayed.
   *
   * @param order transactions of the recording
   * @param failedLevel the weakest stronger level that was seen to fail, if any
   */
  record Ordered(Engine engine, int[] order, @Nullable Level failedLevel, Map<String, Long> work)
      implements Finding {}

  /** A violation whose core has passed the trusted checks. */
  record Refuted(Engine engine, Explanation explanation, Map<String, Long> work)
      implements Finding {}

  /** A limit was reached; the reason names the remedy. */
  record GaveUp(Engine engine, String reason) implements Finding {}
}
