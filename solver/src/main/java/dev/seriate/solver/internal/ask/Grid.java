package dev.seriate.solver.internal.ask;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.kernel.internal.Confirmed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The questions about one history that the kernel has settled, and all that those imply. */
public final class Grid {
  private final Question any;
  private final List<Level> levels;
  private final List<Confirmed> settled = new ArrayList<>();

  Grid(Question any, List<Level> levels) {
    this.any = any;
    this.levels = List.copyOf(levels);
  }

  /** Returns the levels, weakest first. */
  public List<Level> levels() {
    return levels;
  }

  /** Returns whether an isolation at a level is confirmed to hold, or to be violated. */
  public boolean says(boolean holds, Isolation isolation, Level level) {
    return !evidence(holds, any.at(isolation).at(level)).isEmpty();
  }

  List<Confirmed> evidence(boolean holds, Question cell) {
    return settled.stream().filter(known -> known.holds() == holds && known.settles(cell)).toList();
  }

  boolean isOpen(Question cell) {
    return settled.stream().noneMatch(known -> known.settles(cell));
  }

  /** Returns the open cells, strongest first: if one holds, it settles many of the rest. */
  List<Question> open() {
    List<Question> open = new ArrayList<>(cells().filter(this::isOpen).toList());
    Collections.reverse(open);
    return open;
  }

  /** Returns the weakest violated isolation of the weakest level that has one. */
  Optional<Question> firstViolated() {
    return cells().filter(cell -> !evidence(false, cell).isEmpty()).findFirst();
  }

  private Stream<Question> cells() {
    return levels.stream()
        .flatMap(level -> Arrays.stream(Isolation.values()).map(any.at(level)::at));
  }

  void add(Confirmed confirmed) {
    Question cell = confirmed.holds() ? confirmed.question() : confirmed.refutation().question();
    if (!evidence(!confirmed.holds(), cell).isEmpty()) {
      throw new IllegalStateException(cell + " was found both to hold and to be violated");
    }
    settled.add(confirmed);
  }
}
