package dev.seriate.solver;

import dev.seriate.solver.internal.ask.Census;

/** One kind of violation that a history has, from {@link Seriate#withAllAnomalies}. */
public final class AnomalyKind {
  private final Census.Kind kind;

  AnomalyKind(Census.Kind kind) {
    this.kind = kind;
  }

  /** Returns its name, which is the example's {@link Counterexample#anomaly}. */
  public String name() {
    return kind.example().anomaly().name();
  }

  /** Returns how many distinct violations of this kind were found. The history may have more. */
  public int count() {
    return kind.count();
  }

  /** Returns the shortest of them. */
  public Counterexample example() {
    return new Counterexample(kind.example()) {};
  }

  @Override
  public String toString() {
    return name() + ": at least " + count();
  }
}
