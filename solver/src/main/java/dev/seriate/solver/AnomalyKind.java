package dev.seriate.solver;

import dev.seriate.solver.internal.ask.Census;
import dev.seriate.solver.internal.ask.Finding;
import java.util.List;

/** One kind of violation that a history has, from {@link Seriate#withAllAnomalies}. */
public final class AnomalyKind {
  private final Census.Kind kind;

  private AnomalyKind(Census.Kind kind) {
    this.kind = kind;
  }

  static List<AnomalyKind> of(Finding finding) {
    return finding instanceof Finding.Refuted refuted
        ? refuted.kinds().stream().map(AnomalyKind::new).toList()
        : List.of();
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
