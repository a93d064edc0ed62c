package dev.seriate.capture;

import dev.seriate.harness.Recorder;
import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.IdleRun;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.report.Reports;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Records the transactions that an application runs on a PostgreSQL test database, with no change
 * to its SQL.
 *
 * <pre>{@code
 * try (Capture capture = Capture.of(dataSource)) {
 *   runTheApplication(capture.dataSource());
 *   capture.assertIsolation(Isolation.SERIALIZABLE);
 * }
 * }</pre>
 *
 * <p>It puts a trigger on each table of the current schema that has a primary key, and removes them
 * when it is closed. One capture at a time can follow a schema.
 */
public final class Capture implements AutoCloseable {
  /** Stands for the statements of a batch that is not prepared. */
  static final String PLAIN_BATCH = "(a batch of plain statements)";

  private static final int MOST_GAPS = 20;

  private static final String CURES =
      "The usual cures: lock the row when reading it (SELECT ... FOR UPDATE), update in place (SET n = n - 1), add a unique constraint, or use a stronger isolation setting and retry.\n";

  final Schema schema;
  private final DataSource source;
  private final @Nullable Recorder recorder;
  private final Queue<Work> works = new ConcurrentLinkedQueue<>();
  private final Map<List<Object>, Query> queries = new ConcurrentHashMap<>();
  private final Map<Query, LongAdder> counts = new ConcurrentHashMap<>();
  private final Set<String> stale = ConcurrentHashMap.newKeySet();
  private volatile Set<String> unseen = Set.of();
  private volatile boolean closed;

  private Capture(DataSource source, @Nullable Recorder recorder) throws SQLException {
    this.source = source;
    this.recorder = recorder;
    schema = new Schema(source);
  }

  /**
   * Starts to follow the tables of the current schema, from the rows that they hold now.
   *
   * @throws SQLException if the database is not PostgreSQL, or the triggers cannot be made
   */
  public static Capture of(DataSource source) throws SQLException {
    return new Capture(source, null);
  }

  /**
   * Starts likewise, and on closing gives the history to the recorder of a test with
   * {@code @CheckIsolation}.
   */
  public static Capture of(DataSource source, Recorder recorder) throws SQLException {
    return new Capture(source, recorder);
  }

  /**
   * Returns the data source to give to the application. Once this is closed, it gives plain
   * connections.
   */
  public DataSource dataSource() {
    return new Follower(source) {
      @Override
      @Nullable Object call(Object proxy, Method method, @Nullable Object[] arguments)
          throws Throwable {
        Object result = pass(method, arguments);
        return (result instanceof Connection connection && !closed)
            ? new FollowedConnection(connection, Capture.this).as(Connection.class)
            : result;
      }
    }.as(DataSource.class);
  }

  /**
   * Says that what a method reads may be stale, as a listing often may. Name it as in {@code
   * "Shop.list"}.
   */
  public Capture allowStaleReads(String method) {
    stale.add(method);
    return this;
  }

  Query query(String sql, boolean mayRewrite) {
    boolean rewrites = mayRewrite && !closed;
    return queries.computeIfAbsent(
        List.of(sql, rewrites), none -> new Query(sql, schema, rewrites));
  }

  void count(Query query) {
    if (query.counts) {
      counts.computeIfAbsent(query, none -> new LongAdder()).increment();
    }
  }

  Work begin() {
    Work work = new Work();
    works.add(work);
    return work;
  }

  /**
   * Returns the history so far. Call it while the application is at rest. A table that was changed
   * past the capture is left out, and {@link #coverage} names it.
   *
   * @throws IllegalStateException if the database cannot be asked
   */
  public synchronized History history() {
    List<Work> all = List.copyOf(works);
    try (Connection connection = source.getConnection();
        Statement statement = connection.createStatement()) {
      unseen = UnseenChanges.tables(schema.initial, all, schema.current(statement));
      return new Transcript(schema, all, unseen, stale).history(connection);
    } catch (SQLException e) {
      throw new IllegalStateException("cannot complete the history: " + e.getMessage(), e);
    }
  }

  /**
   * Says how many statements were followed, which were not and why, and which tables the latest
   * {@link #history} left out.
   */
  public String coverage() {
    List<Map.Entry<Query, LongAdder>> gaps =
        counts.entrySet().stream()
            .filter(count -> count.getKey().gap != null)
            .sorted(
                Comparator.comparing((Map.Entry<Query, LongAdder> count) -> -count.getValue().sum())
                    .thenComparing(count -> count.getKey().text))
            .toList();
    long all = counts.values().stream().mapToLong(LongAdder::sum).sum();
    StringBuilder text =
        new StringBuilder(
            "Coverage: "
                + (all - gaps.stream().mapToLong(gap -> gap.getValue().sum()).sum())
                + " of "
                + all
                + " statements were followed.\n");
    gaps.stream()
        .limit(MOST_GAPS)
        .forEach(
            gap ->
                text.append(
                    "  The reads of "
                        + gap.getValue()
                        + " were not, as "
                        + gap.getKey().gap
                        + ": "
                        + Literals.printable(gap.getKey().text.replaceAll("\\s+", " "))
                        + "\n"));
    text.append(
        gaps.size() > MOST_GAPS
            ? "  Nor were those of " + (gaps.size() - MOST_GAPS) + " other texts.\n"
            : "");
    unseen.forEach(
        table ->
            text.append(
                "  The table "
                    + Literals.printable(table)
                    + " was changed past the capture, as by TRUNCATE or another connection, and is not checked.\n"));
    return text.toString();
  }

  /** Returns what to say beside a verdict: the cures after a violation, and the coverage. */
  private String remarks(Verdict verdict) {
    return (verdict.violation().isPresent() ? "\n" + CURES : "") + coverage();
  }

  /**
   * Checks the history, and returns the coverage if it has an isolation.
   *
   * @throws AssertionError with each set of methods that race, their statements and lines; also if
   *     the answer is unknown, or the run tested nothing
   */
  public String assertIsolation(Isolation isolation) {
    History history = history();
    if (history.transactions().isEmpty()) {
      throw new AssertionError("the run tested nothing: no statement was followed\n" + coverage());
    }
    Verdict verdict = new Seriate().withAllAnomalies(true).check(history, isolation);
    String failure =
        verdict.holds()
            ? IdleRun.whyNothing(Recording.of(history))
            : Reports.text("The application", history, verdict);
    if (failure != null) {
      throw new AssertionError(failure.stripTrailing() + "\n" + remarks(verdict));
    }
    return coverage();
  }

  /** Removes the triggers and their functions. It waits up to 30 s for open transactions. */
  @Override
  public synchronized void close() throws SQLException {
    if (!closed) {
      closed = true;
      try {
        if (recorder != null) {
          recorder.adopt(history(), this::remarks);
        }
      } finally {
        schema.remove();
      }
    }
  }
}
