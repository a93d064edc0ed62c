package dev.seriate.benchmarks;

import java.util.Comparator;
import java.util.List;

/**
 * The cost of a process.
 *
 * @param seconds wall time; the limit, if it gave up
 * @param megabytes peak resident memory
 */
record Measurement(double seconds, double megabytes, boolean gaveUp, String output) {
  /** Returns the run with the median time, holding the median memory. */
  static Measurement median(List<Measurement> runs) {
    Measurement middle =
        runs.stream()
            .sorted(Comparator.comparingDouble(Measurement::seconds))
            .toList()
            .get(runs.size() / 2);
    double memory =
        runs.stream().mapToDouble(Measurement::megabytes).sorted().toArray()[runs.size() / 2];
    return new Measurement(middle.seconds, memory, middle.gaveUp, middle.output);
  }

  /** Returns the cost of some runs one after another; it is a bound if any gave up. */
  static Measurement total(List<Measurement> runs) {
    return new Measurement(
        runs.stream().mapToDouble(Measurement::seconds).sum(),
        runs.stream().mapToDouble(Measurement::megabytes).max().orElse(0),
        runs.stream().anyMatch(Measurement::gaveUp),
        "");
  }

  /** Spells the time; a limit is shown as the bound that it is. */
  String time() {
    return (gaveUp ? ">" : "") + Table.number(seconds);
  }

  String memory() {
    return (gaveUp ? ">" : "") + Math.round(megabytes);
  }

  String ratioTo(Measurement other) {
    return gaveUp && other.gaveUp
        ? ""
        : (gaveUp ? ">" : other.gaveUp ? "<" : "") + Table.number(seconds / other.seconds);
  }
}
