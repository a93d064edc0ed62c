package dev.seriate.solver;

import dev.seriate.solver.internal.ask.OrderTrial;
import java.util.Optional;

/** What came of the order that a field gives: the database's own, if the field is its timestamp. */
public final class FieldOrder {
  private final OrderTrial.Report report;

  FieldOrder(OrderTrial.Report report) {
    this.report = report;
  }

  /**
   * Returns whether it is valid at the isolation and level checked; empty if a limit left that
   * open.
   */
  public Optional<Boolean> valid() {
    return Optional.ofNullable(report.valid());
  }

  /** Returns the id of the first transaction at which it breaks, if one is to blame. */
  public Optional<String> brokenAt() {
    return Optional.ofNullable(report.misfit()).map(misfit -> misfit.transaction().toString());
  }

  /** Says whether it is valid, and if not, which read, session or time breaks it first. */
  public String message() {
    return report.message();
  }

  @Override
  public String toString() {
    return message();
  }
}
