package dev.seriate.benchmarks;

import java.util.List;

/**
 * A command to time.
 *
 * @param javaOptions what it gets as JAVA_OPTS
 * @param limit in seconds
 * @param expected what its output must contain, unless it gives up
 */
record Job(List<String> command, String javaOptions, int limit, String expected) {
  Job withHeap(String size) {
    return new Job(command, "-Xmx" + size, limit, expected);
  }

  Job withLimit(int seconds) {
    return new Job(command, javaOptions, seconds, expected);
  }
}
