package dev.seriate.protocols.internal;

import dev.seriate.history.Value;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.Programs;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A simulated transaction. It buffers its writes until it commits. */
final class Running {
  final Draft draft;
  final long start;
  final List<Programs.Access> program;

  /** By key: what it read from other transactions, and what it wrote last. */
  final Map<Integer, Value> reads = new LinkedHashMap<>();

  final Map<Integer, Value> writes = new LinkedHashMap<>();
  int step;

  Running(Draft draft, long start, List<Programs.Access> program) {
    this.draft = draft;
    this.start = start;
    this.program = program;
  }
}
