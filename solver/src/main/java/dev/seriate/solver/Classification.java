package dev.seriate.solver;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.solver.internal.ask.Grid;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which isolations a history has, at each level. Each pair {@link #holds}, or {@link #isViolated},
 * or a limit left it open for a {@link #reason}.
 */
public final class Classification {
  private final Grid grid;
  private final @Nullable Verdict end;
  private final @Nullable String reason;

  Classification(Grid grid, @Nullable Verdict end, @Nullable String reason) {
    this.grid = grid;
    this.end = end;
    this.reason = reason;
  }

  /** Returns the levels that were classified, weakest first. */
  public List<Level> levels() {
    return grid.levels();
  }

  /** Returns true if the history is confirmed to have an isolation at a level. */
  public boolean holds(Isolation isolation, Level level) {
    return grid.says(true, isolation, level);
  }

  /** Returns true if the history is confirmed to violate an isolation at a level. */
  public boolean isViolated(Isolation isolation, Level level) {
    return grid.says(false, isolation, level);
  }

  /** Returns the strongest isolation that is confirmed to hold at a level, if any is. */
  public Optional<Isolation> strongest(Level level) {
    return Arrays.stream(Isolation.values())
        .filter(isolation -> holds(isolation, level))
        .max(Comparator.naturalOrder());
  }

  /**
   * Returns the violation that ends the ladder, if any does: that of the weakest violated
   * isolation, at the weakest level that has one.
   */
  public Optional<Verdict> firstViolated() {
    return Optional.ofNullable(end);
  }

  /** Returns which limit was reached, and the remedy, unless every pair is decided. */
  public Optional<String> reason() {
    return Optional.ofNullable(reason);
  }

  @Override
  public String toString() {
    return levels().stream()
            .map(
                level ->
                    strongest(level).map(Isolation::toString).orElse("none")
                        + " at the "
                        + Question.levelName(level)
                        + " level")
            .collect(Collectors.joining(", "))
        + (reason == null ? "" : "; more may hold, but " + reason);
  }
}
