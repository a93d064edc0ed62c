package dev.seriate.benchmarks;

import dev.seriate.history.Isolation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Times processes, and saves what the suites make of that. It needs GNU time and timeout. */
record Bench(Path launcher, Path output, int runs) {
  private static final int TIMED_OUT = 124;
  private static final int UNKNOWN = 3;
  private static final double LONG_RUN_SECONDS = 10;

  Job seriate(String expected, Object... arguments) {
    return new Job(
        Stream.concat(Stream.of(launcher), Arrays.stream(arguments)).map(Object::toString).toList(),
        "",
        600,
        expected);
  }

  Job check(boolean serializable, Path history, String... options) {
    return seriate(
        "\"verdict\":\"" + (serializable ? "" : "not-") + "serializable\"",
        Stream.of(List.of("check", "--json"), List.of(options), List.of(history))
            .flatMap(List::stream)
            .toArray());
  }

  /**
   * Runs some jobs in turn, so that a slow spell of the machine falls on all, and takes medians.
   */
  List<Measurement> measure(Job... jobs) throws IOException, InterruptedException {
    List<List<Measurement>> all =
        Stream.<List<Measurement>>generate(ArrayList::new).limit(jobs.length).toList();
    for (int round = 0; round < runs; round++) {
      for (int i = 0; i < jobs.length; i++) {
        if (round == 0
            || !(all.get(i).get(0).gaveUp() || all.get(i).get(0).seconds() > LONG_RUN_SECONDS)) {
          all.get(i).add(run(jobs[i]));
        }
      }
    }
    return all.stream().map(Measurement::median).toList();
  }

  Job holds(Isolation isolation, Path history) {
    return seriate(
        "\"valid\":true",
        "check",
        "--json",
        "--isolation",
        isolation,
        "--level",
        "session",
        history);
  }

  Measurement run(Job job) throws IOException, InterruptedException {
    Path text = scratch("output.txt");
    Path memory = scratch("memory.txt");
    List<String> command =
        new ArrayList<>(
            List.of(
                "/usr/bin/time",
                "-f",
                "%M",
                "-o",
                memory.toString(),
                "timeout",
                String.valueOf(job.limit())));
    command.addAll(job.command());
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(text.toFile());
    builder.environment().put("JAVA_OPTS", job.javaOptions());
    long started = System.nanoTime();
    int status = builder.start().waitFor();
    double seconds = (System.nanoTime() - started) / 1e9;
    String printed = Files.readString(text);
    boolean gaveUp = status == TIMED_OUT || (status == UNKNOWN && printed.contains("unknown"));
    if (!gaveUp && !printed.contains(job.expected())) {
      throw new IllegalStateException(
          String.join(" ", job.command())
              + ": expected "
              + job.expected()
              + ", found "
              + printed.substring(0, Math.min(300, printed.length())));
    }
    List<String> lines = Files.readAllLines(memory);
    return new Measurement(
        gaveUp ? job.limit() : seconds,
        Long.parseLong(lines.get(lines.size() - 1)) / 1024.0,
        gaveUp,
        printed);
  }

  /** Returns a file that the next user of the name may overwrite. */
  Path scratch(String name) throws IOException {
    Path file = Files.createDirectories(output.resolve("scratch")).resolve(name);
    file.toFile().deleteOnExit();
    return file;
  }

  void save(String name, Table table) throws IOException {
    Files.writeString(output.resolve(name + ".csv"), table.csv());
    Files.writeString(output.resolve(name + ".md"), table.markdown());
    System.out.println(table.markdown());
  }

  void save(String name, Plot plot) throws IOException {
    Files.writeString(output.resolve(name + ".svg"), plot.svg());
  }
}
