package dev.seriate.solver;

import dev.seriate.history.History;
import dev.seriate.solver.internal.explain.Explanation;
import java.util.List;

/** The verdict on a history. */
public sealed interface Result {
  /** Returns the engine that decided, or that gave up. */
  Engine engine();

  /** The history is serializable, by an order that has been replayed. */
  final class Serializable implements Result {
    private final Engine engine;
    private final List<String> order;

    Serializable(Engine engine, List<String> order) {
      this.engine = engine;
      this.order = order;
    }

    @Override
    public Engine engine() {
      return engine;
    }

    /** Returns the ids in a serial order. An unknown transaction is there if taken as committed. */
    public List<String> order() {
      return order;
    }

    @Override
    public String toString() {
      return "serializable";
    }
  }

  /** The history is not serializable. */
  final class Violation implements Result {
    private final Engine engine;
    private final Explanation explanation;

    Violation(Engine engine, Explanation explanation) {
      this.engine = engine;
      this.explanation = explanation;
    }

    @Override
    public Engine engine() {
      return engine;
    }

    /** Returns a violating sub-history, which keeps each read with all its possible sources. */
    public History core() {
      return explanation.core().history();
    }

    /** Returns whether no transaction can be taken from the core. */
    public boolean isMinimal() {
      return explanation.core().minimal();
    }

    /** Returns the violation's name, such as "write skew". */
    public String anomaly() {
      return explanation.anomaly().name();
    }

    /** Returns the core and the argument, as lines for a person to read. */
    public String explanation() {
      return explanation.text();
    }

    @Override
    public String toString() {
      return "not serializable\n" + explanation();
    }
  }

  /** A limit was reached before there was a verdict. */
  final class Unknown implements Result {
    private final Engine engine;
    private final String reason;

    Unknown(Engine engine, String reason) {
      this.engine = engine;
      this.reason = reason;
    }

    @Override
    public Engine engine() {
      return engine;
    }

    /** Returns which limit, and the remedy. */
    public String reason() {
      return reason;
    }

    @Override
    public String toString() {
      return "unknown: " + reason;
    }
  }
}
