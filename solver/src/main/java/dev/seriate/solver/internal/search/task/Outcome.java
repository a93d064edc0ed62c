package dev.seriate.solver.internal.search.task;

import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.proof.Conflict;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntMaps;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What an engine or a strategy found, before the kernel has seen it. */
public sealed interface Outcome {
  /**
   * A commit order of the recording's transactions, and the sources that a {@link Witness} lists.
   */
  record Ordered(int[] order, Int2IntMap sources) implements Outcome {
    public Ordered(int[] order) {
      this(order, Int2IntMaps.EMPTY_MAP);
    }

    public Witness witness() {
      return new Witness(order, sources);
    }

    /** Takes an order of the nodes of a forced order. */
    public static Ordered of(ForcedOrder forced, int[] nodes) {
      return new Ordered(forced.form().transactions(forced.withoutInstants(nodes)));
    }
  }

  /** There is no serial order. Tracing why takes time, so it waits until somebody asks. */
  final class Refuted implements Outcome {
    private final Supplier<Conflict> tracer;
    private @Nullable Conflict conflict;

    public Refuted(Supplier<Conflict> tracer) {
      this.tracer = tracer;
    }

    public Conflict conflict() {
      if (conflict == null) {
        conflict = tracer.get();
      }
      return conflict;
    }
  }

  /** Neither. */
  enum Open implements Outcome {
    /** More effort may tell. */
    NOT_YET,
    /** More effort of this kind will not. */
    SPENT
  }
}
