package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.Map;

/** Why a core has no serial order. */
sealed interface Argument {
  /** One read is wrong in any order. */
  record Misread(Defect defect) implements Argument {}

  /** The steps lead from a transaction back to itself. */
  record Cycle(List<Step> steps) implements Argument {}

  /** V-rule leaves a writer two places, and each fails. */
  record WriterCases(Step beforeSource, Argument ifBefore, Step afterReader, Argument ifAfter)
      implements Argument {}

  /** A read has several candidate sources, and each fails. */
  record SourceCases(int read, int[] sources, List<Argument> cases) implements Argument {}

  /** Too many cases to spell out: these reads, each with its competing writers, contradict. */
  record Instances(Map<Integer, IntList> writersOfRead, boolean minimal) implements Argument {}
}
