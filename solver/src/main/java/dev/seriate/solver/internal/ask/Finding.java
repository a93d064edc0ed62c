package dev.seriate.solver.internal.ask;

import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.explain.Explanation;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The checked result of deciding a history. */
public sealed interface Finding {
  /** Returns the engine that decided, or that was asked to. */
  Engine engine();

  /**
   * A witness that has passed the kernel.
   *
   * @param stronger a confirmed violation of a stronger level, if one was met on the way
   */
  record Ordered(Engine engine, Witness witness, @Nullable Core stronger, Map<String, Long> work)
      implements Finding {
    public int[] order() {
      return witness.order();
    }
  }

  /**
   * A violation whose core has passed the kernel.
   *
   * @param kinds every kind found, if that was asked for
   */
  record Refuted(
      Engine engine, Explanation explanation, Map<String, Long> work, List<Census.Kind> kinds)
      implements Finding {
    public Refuted(Engine engine, Explanation explanation, Map<String, Long> work) {
      this(engine, explanation, work, List.of());
    }
  }

  /**
   * A limit was reached; the reason names the remedy.
   *
   * @param stronger a confirmed violation of a stronger level, if one was met on the way
   * @param advice what would help with this history, the most promising first
   */
  record GaveUp(Engine engine, String reason, @Nullable Explanation stronger, List<String> advice)
      implements Finding {
    public GaveUp(Engine engine, String reason) {
      this(engine, reason, null, List.of());
    }
  }
}
