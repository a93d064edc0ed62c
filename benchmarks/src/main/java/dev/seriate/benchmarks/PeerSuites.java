package dev.seriate.benchmarks;

import dev.seriate.history.Isolation;
import dev.seriate.workloads.internal.SerialRun;
import dev.seriate.workloads.internal.Shape;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Seriate beside the checkers of Jepsen's histories and of weak isolations, where they are given.
 */
record PeerSuites(Bench bench, Path corpus) {
  /** Adds a row for a job, and for a peer's in turn with it. */
  static void compare(
      Bench bench, Table table, String history, String question, Job own, @Nullable Job peer)
      throws IOException, InterruptedException {
    List<Measurement> times = peer == null ? bench.measure(own) : bench.measure(own, peer);
    Measurement first = times.get(0);
    if (peer == null) {
      table.add(history, question, first.time(), first.memory());
    } else {
      table.add(
          history,
          question,
          first.time(),
          first.memory(),
          times.get(1).time(),
          times.get(1).memory(),
          times.get(1).ratioTo(first));
    }
  }

  static Table table(String question, String peer) {
    return new Table(
        "History", question, "Seriate s", "MB", peer + " s", "MB", peer + " / Seriate");
  }

  void elle(@Nullable Peer elle) throws IOException, InterruptedException {
    Table table = table("Valid", "Elle");
    for (String name : List.of("list-append-ssi-100k", "list-append-si-100k")) {
      Path history = bench.scratch("history.edn");
      try (InputStream in =
          new GZIPInputStream(
              Files.newInputStream(corpus.resolve("elle-sim/" + name + ".edn.gz")))) {
        Files.write(history, in.readAllBytes());
      }
      boolean valid = name.contains("-ssi-");
      compare(
          bench,
          table,
          name,
          valid ? "yes" : "no",
          bench.check(valid, history, "--level", "strict"),
          elle == null
              ? null
              : elle.job(
                  String.valueOf(valid), Map.of("path", history, "model", "strict-serializable")));
    }
    bench.save("elle", table);
  }

  void awdit(@Nullable Peer awdit) throws IOException, InterruptedException {
    Table table = table("Isolation", "AWDIT");
    for (boolean bySession : List.of(false, true)) {
      Path history =
          Generate.write(
              SerialRun.generate(
                  100_000,
                  new Shape(50, 10_000, 20, 0.5, 0),
                  0,
                  bySession
                      ? Set.of(SerialRun.Option.SESSIONS, SerialRun.Option.BY_SESSION)
                      : Set.of(SerialRun.Option.SESSIONS),
                  1),
              bench.scratch("history.txt"));
      for (Isolation isolation :
          List.of(Isolation.MONOTONIC_ATOMIC_VIEW, Isolation.READ_ATOMIC, Isolation.CAUSAL)) {
        Object theirs =
            isolation == Isolation.MONOTONIC_ATOMIC_VIEW ? Isolation.READ_COMMITTED : isolation;
        compare(
            bench,
            table,
            bySession ? "by session" : "in order",
            isolation.toString(),
            bench.holds(isolation, history),
            awdit == null
                ? null
                : awdit.job("Consistent.", Map.of("path", history, "isolation", theirs)));
      }
    }
    bench.save("awdit", table);
  }
}
