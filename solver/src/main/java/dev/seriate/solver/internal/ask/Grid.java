package dev.seriate.solver.internal.ask;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The cells that the kernel has confirmed to hold or to be violated, and all that they imply. */
public final class Grid {
  private final List<Level> levels;
  private final List<Cell> held = new ArrayList<>();
  private final List<Cell> violated = new ArrayList<>();

  Grid(List<Level> levels) {
    this.levels = List.copyOf(levels);
  }

  /** Returns the levels, weakest first. */
  public List<Level> levels() {
    return levels;
  }

  public boolean holds(Cell cell) {
    return held.stream().anyMatch(known -> known.includes(cell));
  }

  public boolean isViolated(Cell cell) {
    return violated.stream().anyMatch(cell::includes);
  }

  boolean isOpen(Cell cell) {
    return !holds(cell) && !isViolated(cell);
  }

  /** Returns the open cells, strongest first: if one holds, it settles many of the rest. */
  List<Cell> open() {
    List<Cell> open = new ArrayList<>(cells().filter(this::isOpen).toList());
    Collections.reverse(open);
    return open;
  }

  /** Returns the weakest violated isolation of the weakest level that has one. */
  Optional<Cell> firstViolated() {
    return cells().filter(this::isViolated).findFirst();
  }

  private Stream<Cell> cells() {
    return levels.stream()
        .flatMap(
            level ->
                Arrays.stream(Isolation.values()).map(isolation -> new Cell(isolation, level)));
  }

  void hold(Cell cell) {
    requireConsistent(!isViolated(cell), cell);
    held.add(cell);
  }

  void violate(Cell cell) {
    requireConsistent(!holds(cell), cell);
    violated.add(cell);
  }

  private static void requireConsistent(boolean consistent, Cell cell) {
    if (!consistent) {
      throw new IllegalStateException(cell + " was found both to hold and to be violated");
    }
  }
}
