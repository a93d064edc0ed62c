package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.core.Certifier;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.core.Cores;
import dev.seriate.solver.internal.core.Suspect;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.search.Isolations;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.task.Notes;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Fills a grid by deciding few of its cells. It makes passes of growing effort over the open ones,
 * so that an easy cell settles the hard ones that it implies before they take much time.
 */
public final class Ladder {
  /** Beyond so many transactions it pays to look for another violation. */
  private static final int SMALL_CORE = 100;

  /**
   * The engine's rounds in each pass. Each doubles the effort, so starting afresh wastes little.
   */
  private static final List<Integer> PASSES = List.of(1, 4, Integer.MAX_VALUE);

  /** The cells leave the rest of the time for shrinking the core that is shown. */
  private static final double DECIDING = 0.9;

  /** With many cells open, one still gets this part of the time left: it may settle them all. */
  private static final int LEAST_PART = 4;

  private final Recording history;
  private final NormalForm form;
  private final Grid grid;
  private final List<Refutation> refutations = new ArrayList<>();
  private final Map<Cell, String> limits = new LinkedHashMap<>();

  /**
   * What came of it.
   *
   * @param end the violation of the first violated cell
   * @param reason the limit that left cells open, if any is
   */
  public record Climb(Grid grid, @Nullable End end, @Nullable String reason) {}

  /** The violation that ends the ladder. */
  public record End(Cell cell, Finding.Refuted finding) {}

  /** An engine's conflict at a cell, and the core that the kernel confirmed for it. */
  private record Refutation(Cell asked, Conflict conflict, Core core, Notes notes) {
    List<Cell> violated() {
      return List.of(
          new Cell(core.isolation(), core.needs()), new Cell(core.reach().breaks(), asked.level()));
    }

    boolean refutes(Cell cell) {
      return violated().stream().anyMatch(cell::includes);
    }
  }

  private Ladder(Recording history, Grid grid) {
    this.history = history;
    this.grid = grid;
    form = NormalForm.lean(history, Tuning.DEFAULT);
  }

  /** Returns the levels for which a history has the sessions or the times. */
  public static List<Level> levelsOf(Recording history) {
    return Arrays.stream(Level.values())
        .filter(level -> level != Level.SESSION || history.sessions().size() > 0)
        .filter(level -> level != Level.STRICT || history.hasTimes())
        .toList();
  }

  /**
   * Classifies a history at some levels, given weakest first.
   *
   * @throws IllegalStateException if an engine's answer fails in the kernel
   */
  public static Climb climb(
      Recording history, List<Level> levels, boolean minimize, Budget budget) {
    Grid grid = new Grid(levels);
    try {
      Ladder ladder = new Ladder(history, grid);
      ladder.fill(budget.share(DECIDING));
      End end = ladder.end(minimize, budget);
      return new Climb(grid, end, ladder.reason());
    } catch (OutOfMemoryError e) {
      return new Climb(grid, null, grid.open().isEmpty() ? null : LimitReached.outOfMemory());
    }
  }

  private void fill(Budget budget) {
    for (int rounds : PASSES) {
      List<Cell> waiting = grid.open();
      while (!waiting.isEmpty()) {
        Budget share = budget.share(1.0 / Math.min(waiting.size(), LEAST_PART));
        Cell cell = waiting.remove(0);
        try {
          share.report("deciding " + cell);
          decide(cell, rounds, share);
        } catch (LimitReached e) {
          limits.put(cell, String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
          limits.put(cell, LimitReached.outOfMemory());
        }
        waiting.removeIf(other -> !grid.isOpen(other));
      }
    }
  }

  private void decide(Cell cell, int rounds, Budget budget) {
    Notes notes = new Notes(Engine.AUTO);
    Outcome outcome =
        Isolations.by(Portfolio.inRounds(true, rounds), cell.isolation())
            .decideAny(new Task(form, cell.level(), true, budget.quiet(), notes));
    if (outcome instanceof Outcome.Ordered ordered) {
      Kernel.require(
          history, cell.isolation(), cell.level(), ordered.witness(), "the order for " + cell);
      grid.hold(cell);
    } else if (outcome instanceof Outcome.Refuted refuted) {
      Conflict conflict = refuted.conflict();
      Suspect suspect = Suspect.close(history, conflict, cell.isolation(), cell.level());
      // How far down a small core reaches is soon found, and spares the cells on the way.
      Core core =
          suspect.history().size() <= budget.tuning().of(SMALL_CORE)
              ? Cores.of(form, conflict, cell.isolation(), cell.level(), false, budget)
              : Certifier.certifyPlainly(history, suspect, budget);
      add(new Refutation(cell, conflict, core, notes));
    }
  }

  private void add(Refutation refutation) {
    refutations.add(refutation);
    refutation.violated().forEach(grid::violate);
  }

  private @Nullable End end(boolean minimize, Budget budget) {
    Cell cell = grid.firstViolated().orElse(null);
    if (cell == null) {
      return null;
    }
    Refutation best =
        refutations.stream()
            .filter(refutation -> refutation.refutes(cell))
            .min(Comparator.comparingInt(refutation -> refutation.core().history().size()))
            .orElseThrow();
    Core core = best.core();
    try {
      core = coreAt(cell, best, minimize, budget);
      add(new Refutation(cell, best.conflict(), core, best.notes()));
    } catch (LimitReached | OutOfMemoryError e) {
      if (!cell.includes(new Cell(core.isolation(), core.needs()))) {
        // Its certificate is about a stronger cell, so it is shown as that one's.
        return end(best.asked(), core, best.notes());
      }
    }
    // Shrinking may have settled an open cell further down.
    return grid.firstViolated().orElseThrow().equals(cell)
        ? end(cell, core, best.notes())
        : end(minimize, budget);
  }

  private End end(Cell cell, Core core, Notes notes) {
    return new End(
        cell, new Finding.Refuted(notes.engine(), Explanation.of(form, core), notes.work()));
  }

  /** Shrinks at the cell itself: what is minimal for a stronger one might not violate it. */
  private Core coreAt(Cell cell, Refutation known, boolean minimize, Budget budget) {
    if (known.asked().equals(cell)) {
      return Cores.of(form, known.conflict(), cell.isolation(), cell.level(), minimize, budget);
    }
    NormalForm part = NormalForm.of(known.core().history());
    Outcome outcome =
        Isolations.by(Portfolio.engine(true), cell.isolation())
            .decideAny(Task.aside(part, cell.level(), budget));
    if (!(outcome instanceof Outcome.Refuted refuted)) {
      throw new IllegalStateException("a core that violates " + cell + " was not refuted again");
    }
    Core core =
        Cores.of(part, refuted.conflict(), cell.isolation(), cell.level(), minimize, budget);
    Optional<String> fault =
        Kernel.checkViolation(
            history, core.history(), core.isolation(), core.needs(), core.certificate());
    if (fault.isPresent()) {
      throw new IllegalStateException("an engine refuted the history, but its " + fault.get());
    }
    return core;
  }

  private @Nullable String reason() {
    List<Cell> open = grid.open();
    return open.isEmpty() ? null : limits.getOrDefault(open.get(0), "the search gave up");
  }
}
