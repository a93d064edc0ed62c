package dev.seriate.solver.internal.ask;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;

/** An isolation at a level. */
public record Cell(Isolation isolation, Level level) {
  /** Returns whether a history that has this one has the other. */
  public boolean includes(Cell other) {
    return isolation.includes(other.isolation) && level.includes(other.level);
  }

  @Override
  public String toString() {
    return isolation + " at the level " + level.longName();
  }
}
