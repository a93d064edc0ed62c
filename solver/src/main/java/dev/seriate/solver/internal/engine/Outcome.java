package dev.seriate.solver.internal.engine;

import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.history.Level;
import dev.seriate.solver.Engine;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an engine found, before the trusted checks have seen it: an order or a conflict.
 *
 * @param engine the engine that decided
 * @param order every node of the normal form, in a serial order
 * @param conflict why there is no such order
 * @param failedLevel beside an order, the weakest stronger level that was seen to fail, if any
 * @param work counts of what the engine did, such as "states" or "clauses"
 */
public record Outcome(
    Engine engine,
    int @Nullable [] order,
    @Nullable Conflict conflict,
    @Nullable Level failedLevel,
    Map<String, Long> work) {
  public static Outcome ordered(Engine engine, int[] order) {
    return new Outcome(engine, order, null, null, Map.of());
  }

  public static Outcome refuted(Engine engine, Conflict conflict) {
    return new Outcome(engine, null, conflict, null, Map.of());
  }

  public Outcome failing(@Nullable Level stronger) {
    return new Outcome(engine, order, conflict, stronger, work);
  }

  public Outcome counting(String name, long count) {
    Map<String, Long> more = new LinkedHashMap<>(work);
    more.put(name, count);
    return new Outcome(engine, order, conflict, failedLevel, more);
  }
}
