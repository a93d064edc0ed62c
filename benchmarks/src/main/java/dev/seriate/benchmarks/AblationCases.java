package dev.seriate.benchmarks;

import static dev.seriate.history.Isolation.CAUSAL;
import static dev.seriate.history.Isolation.PREFIX;
import static dev.seriate.history.Isolation.READ_ATOMIC;
import static dev.seriate.history.Isolation.READ_COMMITTED;
import static dev.seriate.history.Isolation.SNAPSHOT;
import static dev.seriate.workloads.internal.OptimisticRun.Option.SLIP;
import static dev.seriate.workloads.internal.OptimisticRun.Option.TIMED;
import static dev.seriate.workloads.internal.SerialRun.Option.BY_SESSION;
import static dev.seriate.workloads.internal.SerialRun.Option.BY_VALUE;
import static dev.seriate.workloads.internal.SerialRun.Option.LATE_SKEW;
import static dev.seriate.workloads.internal.SerialRun.Option.LISTS;
import static dev.seriate.workloads.internal.SerialRun.Option.SCANS;
import static dev.seriate.workloads.internal.SerialRun.Option.SESSIONS;
import static dev.seriate.workloads.internal.SerialRun.Option.SHUFFLED;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.workloads.internal.Application;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.OptimisticRun;
import dev.seriate.workloads.internal.SerialRun;
import dev.seriate.workloads.internal.Shape;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The histories of the {@link AblationSuite}, and what is asked of each. */
record AblationCases(Bench bench, Path corpus, int largest) {
  private static final Ask PLAIN = new Ask(Isolation.SERIALIZABLE, Level.SERIALIZABLE);
  private static final Ask SESSION = new Ask(Isolation.SERIALIZABLE, Level.SESSION);
  private static final Ask STRICT = new Ask(Isolation.SERIALIZABLE, Level.STRICT);

  /** The corpus's histories that add nothing to those beside them. */
  private static final Pattern ALIKE =
      Pattern.compile("dbcop/.*-\\d[1-8]\\.|3sat-150-[123]|-100k|yuga-G2-b|(RH|WH)-10k|\\.json$");

  /** The corpus's histories that are also checked below serializable. */
  private static final Pattern WEAKLY =
      Pattern.compile("snapshot-isolation|cock-G2|dgraph|cobra/twitter|huge-scc");

  /** The stores' histories that take far longer than the limit with every entry on. */
  private static final Pattern TOO_SLOW = Pattern.compile("queue-10000|mod-scans-80000");

  /** A history, which is made only when its turn comes. */
  record Case(String name, Supplier<History> history, List<Ask> asks) {}

  record Ask(Isolation isolation, Level level) {
    @Override
    public String toString() {
      return (isolation == Isolation.SERIALIZABLE ? "" : isolation + ", ")
          + (level == Level.SERIALIZABLE ? "plain" : level.name().toLowerCase(Locale.ROOT));
    }
  }

  List<Case> all() throws IOException {
    return Stream.of(recorded(), stores(), applications(), fewValues(), large())
        .flatMap(List::stream)
        .toList();
  }

  private List<Case> recorded() throws IOException {
    List<Case> cases = new ArrayList<>();
    for (String[] cells : rows("expected.tsv")) {
      List<Ask> asks = new ArrayList<>(List.of(PLAIN));
      if (!cells[3].equals("-") && !cells[0].startsWith("hard/")) {
        asks.add(SESSION);
      }
      if (!cells[4].equals("-")) {
        asks.add(STRICT);
      }
      if (WEAKLY.matcher(cells[0]).find()) {
        asks.addAll(withSessions(READ_COMMITTED, CAUSAL, PREFIX, SNAPSHOT));
      }
      if (!ALIKE.matcher(cells[0]).find()) {
        cases.add(file(cells[0], asks));
      }
    }
    cases.add(file("elle-sim/list-append-si-100k.edn.gz", withSessions(PREFIX)));
    // The generated applications cover these at serializable.
    for (String[] cells : rows("apps/expected.tsv")) {
      if (cells[0].contains("300-by-session-slip")) {
        cases.add(file("apps/" + cells[0], withSessions(READ_ATOMIC, CAUSAL, PREFIX, SNAPSHOT)));
      } else if (cells[0].contains("5000-by-session.")) {
        cases.add(file("apps/" + cells[0], withSessions(CAUSAL, SNAPSHOT)));
      }
    }
    cases.add(file("linearizable/10k-crashes-10.edn.gz", List.of(STRICT)));
    cases.add(file("linearizable/etcd/etcd_018.log", List.of(SESSION)));
    return cases;
  }

  private List<Case> stores() throws IOException {
    List<Case> cases = new ArrayList<>();
    for (String[] cells : rows("stores/expected.tsv")) {
      if (!cells[3].equals("open") && !TOO_SLOW.matcher(cells[0]).find()) {
        Isolation isolation =
            Isolation.valueOf(cells[1].toUpperCase(Locale.ROOT).replace('-', '_'));
        Level level =
            cells[2].equals("plain")
                ? Level.SERIALIZABLE
                : Level.valueOf(cells[2].toUpperCase(Locale.ROOT));
        List<Ask> asks = new ArrayList<>(List.of(new Ask(isolation, level)));
        if (isolation == Isolation.SERIALIZABLE) {
          asks.addAll(withSessions(READ_ATOMIC, SNAPSHOT));
        }
        cases.add(file("stores/" + cells[0], asks));
      }
    }
    return cases;
  }

  private static List<Case> applications() {
    List<Case> cases = new ArrayList<>();
    for (Application application : Application.values()) {
      cases.add(application(application, 300, Set.of(), PLAIN, SESSION));
      cases.add(application(application, 300, Set.of(SLIP), SESSION));
      cases.add(application(application, 5000, Set.of(), SESSION));
      cases.add(application(application, 5000, Set.of(SLIP), PLAIN));
      cases.add(application(application, 5000, Set.of(TIMED), PLAIN));
      cases.add(application(application, 5000, Set.of(TIMED, SLIP), SESSION, STRICT));
    }
    cases.add(application(Application.SETTINGS, 30_000, Set.of(), SESSION));
    return cases;
  }

  private static Case application(
      Application application, int size, Set<OptimisticRun.Option> kind, Ask... asks) {
    return generated(
        ApplicationSuite.name(application, size, kind),
        () -> ApplicationSuite.generate(application, size, kind),
        asks);
  }

  /** Returns serial runs with few distinct values and no times, which are the hard case. */
  private static List<Case> fewValues() {
    List<Case> cases = new ArrayList<>();
    for (int sessions = 2; sessions <= 9; sessions++) {
      Shape workload = new Shape(sessions, 4 * sessions, 4, 0.5, 0);
      cases.add(serial(3000 / sessions, workload, 2 + sessions % 4, SESSIONS, BY_SESSION));
    }
    for (int size : List.of(4, 20)) {
      cases.add(serial(300, new Shape(50, 30, size, 0.5, 0), 5, SHUFFLED));
      cases.add(serial(5000, new Shape(20, 100, size, 0.5, 0), 10, SESSIONS, BY_SESSION));
    }
    cases.add(
        generated(
            "20000 by session, 20 values, an anomaly",
            () ->
                SerialRun.generate(
                    20_000,
                    new Shape(5, 200, 8, 0.5, 0),
                    20,
                    Set.of(SESSIONS, BY_SESSION, SerialRun.Option.VIOLATION),
                    1),
            PLAIN));
    // With 300 transactions of 4 operations it takes a longer limit than the default.
    for (int size : List.of(100, 150, 200)) {
      cases.add(serial(size, new Shape(50, 30, 4, 0.5, 0), 5, SHUFFLED));
    }
    return cases;
  }

  private List<Case> large() {
    int size = Math.min(largest, 100_000);
    String label = ", " + GrowthSuites.label(size);
    List<Case> cases = new ArrayList<>();
    for (GrowthSuites.Family family : GrowthSuites.families()) {
      Supplier<List<Draft>> drafts = () -> family.generator().apply(size);
      cases.add(
          family.level().equals("strict")
              ? jepsen(family.name() + label, drafts)
              : generated(family.name() + label, drafts, SESSION));
    }
    Shape lists = new Shape(50, 20, 4, 0.5, 0);
    cases.add(
        jepsen(
            "Jepsen lists with an anomaly" + label,
            () -> SerialRun.generate(size, lists, 0, Set.of(SESSIONS, LISTS, LATE_SKEW), 1)));
    cases.add(
        generated(
            "listed in order" + label,
            () -> SerialRun.generate(size, new Shape(50, 1000, 20, 0.5, 0), 100, Set.of(), 1),
            PLAIN));
    cases.add(
        new Case(
            "blind writes of one key, shuffled" + label,
            () -> shuffledPairs(size),
            List.of(PLAIN)));
    Shape scans = new Shape(50, size / 50, 4, 0.5, 0);
    cases.add(serial(size / 3, scans, 0, SESSIONS, BY_SESSION, SCANS, BY_VALUE));
    return cases;
  }

  /** Returns writes of one key and a read of each, in no order. */
  private static History shuffledPairs(int size) {
    HistoryBuilder builder = History.builder();
    for (int t : IntArrays.shuffle(IntStream.range(0, size).toArray(), new Random(1))) {
      if (t % 2 == 0) {
        builder.transaction(t).write("x", t);
      } else {
        builder.transaction(t).read("x", t - 1);
      }
    }
    return builder.build();
  }

  private static Case serial(int size, Shape workload, int values, SerialRun.Option... options) {
    Set<SerialRun.Option> chosen = Set.of(options);
    boolean sessions = chosen.contains(SESSIONS);
    return generated(
        size
            + " of "
            + workload.size()
            + " operations, "
            + (sessions ? workload.sessions() + " sessions, " : "shuffled, ")
            + workload.keys()
            + " keys, "
            + (chosen.contains(BY_VALUE) ? "scans by value" : values + " values"),
        () -> SerialRun.generate(size, workload, values, chosen, 1),
        sessions ? SESSION : PLAIN);
  }

  private static Case generated(String name, Supplier<List<Draft>> drafts, Ask... asks) {
    return new Case(name, () -> Draft.history(Map.of(), drafts.get()), List.of(asks));
  }

  /** Goes through a file, since Jepsen's format gives the times. */
  private Case jepsen(String name, Supplier<List<Draft>> drafts) {
    Supplier<History> history =
        () -> {
          try {
            return new HistoryReader()
                .read(Generate.write(drafts.get(), bench.scratch("history.edn")));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    return new Case(
        name,
        history,
        List.of(STRICT, new Ask(PREFIX, Level.STRICT), new Ask(READ_ATOMIC, Level.SESSION)));
  }

  private Case file(String path, List<Ask> asks) {
    return new Case(
        path.replaceAll("\\.(jsonl|gz|bincode)", ""),
        () -> new HistoryReader().read(corpus.resolve(path)),
        asks);
  }

  private static List<Ask> withSessions(Isolation... isolations) {
    return Stream.of(isolations).map(isolation -> new Ask(isolation, Level.SESSION)).toList();
  }

  private List<String[]> rows(String table) throws IOException {
    return Files.readAllLines(corpus.resolve(table)).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .toList();
  }
}
