package dev.seriate.solver.internal.search.task;

import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Evidence;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.internal.proof.Conflict;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What an engine or a strategy found, before it has passed the gate. */
public sealed interface Outcome {
  /**
   * A witness, in the recording's numbers.
   *
   * @param confirmed what the kernel made of it, if the strategy asked; it spares a second check
   */
  record Ordered(Witness witness, @Nullable Confirmed confirmed) implements Outcome {
    public Ordered(int[] order) {
      this(Witness.of(order), null);
    }

    public Ordered(int[] order, Int2IntMap sources) {
      this(new Witness(order, sources), null);
    }

    /** Takes an order of the nodes of a forced order. */
    public static Ordered of(ForcedOrder forced, int[] nodes) {
      return new Ordered(forced.form().transactions(forced.withoutInstants(nodes)));
    }

    public int[] order() {
      return witness.order();
    }

    public Evidence evidence() {
      return confirmed == null ? witness : confirmed;
    }
  }

  /** There is no witness. Tracing why takes time, so it waits until somebody asks. */
  final class Refuted implements Outcome {
    private Supplier<Conflict> tracer;

    public Refuted(Supplier<Conflict> tracer) {
      this.tracer = tracer;
    }

    public Conflict conflict() {
      Conflict conflict = tracer.get();
      // This also lets go of the search's state.
      tracer = () -> conflict;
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
