package dev.seriate.solver;

import dev.seriate.solver.internal.ask.Census;
import java.util.List;

/** The violations in which the same labels take part, from {@link Seriate#withAllAnomalies}. */
public final class LabelGroup {
  private final Census.Group group;

  LabelGroup(Census.Group group) {
    this.group = group;
  }

  /**
   * Returns the distinct labels, sorted. There is one where transactions of one label race each
   * other, and none where those that take part have no label.
   */
  public List<String> labels() {
    return group.labels();
  }

  /** Returns how many distinct violations were found, of any kind. The history may have more. */
  public int count() {
    return group.count();
  }

  /** Returns the most severe of them. */
  public Counterexample example() {
    return new Counterexample(group.example()) {};
  }

  @Override
  public String toString() {
    return (labels().isEmpty() ? "(no label)" : String.join(" + ", labels()))
        + ": at least "
        + count();
  }
}
