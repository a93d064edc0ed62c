package dev.seriate.harness;

import dev.seriate.harness.internal.Drain;
import dev.seriate.harness.internal.HistoryFile;
import dev.seriate.harness.internal.Ledger;
import dev.seriate.history.Condition;
import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.solver.Verdict;
import dev.seriate.workloads.internal.Draft;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Records the transactions that a test runs, from any number of threads. It takes the times and the
 * sessions itself, and its threads share no lock.
 *
 * <pre>{@code
 * try (Recorder.Transaction t = recorder.begin("restock")) {
 *   Long held = t.read(key, store.get(key));
 *   t.write(key, held + 1);
 *   t.commit(() -> store.put(key, held + 1));
 * }
 * History history = recorder.history();
 * }</pre>
 *
 * <p>Begin here before the store's own transaction begins, and record a write before it can be
 * seen. Keys and values are whatever {@link Value#of} takes, and are copied at once.
 */
public final class Recorder implements AutoCloseable {
  private final Map<Value, Value> initial;
  private final Ledger ledger;
  private final @Nullable Drain drain;
  private final @Nullable HistoryFile file;
  private volatile Predicate<Throwable> aborts = e -> false;
  private volatile boolean begun;
  private boolean closed;
  private volatile @Nullable History adopted;
  private volatile Function<Verdict, String> remarks = verdict -> "";

  /** Creates a recorder that keeps its history in memory. */
  public Recorder() {
    this(newValues(), null, null);
  }

  private Recorder(
      Map<Value, Value> initial,
      @Nullable Consumer<List<Draft>> output,
      @Nullable HistoryFile file) {
    this.initial = initial;
    this.file = file;
    ledger = new Ledger(output != null);
    drain = output == null ? null : Drain.start(ledger, output);
  }

  private static Map<Value, Value> newValues() {
    return Collections.synchronizedMap(new LinkedHashMap<>());
  }

  /**
   * Creates a recorder that writes JSON Lines as it goes, and keeps only the open transactions.
   * Close it.
   */
  public static Recorder writingTo(Path path) throws IOException {
    Map<Value, Value> initial = newValues();
    HistoryFile file = new HistoryFile(path, initial);
    return new Recorder(initial, file::write, file);
  }

  /**
   * Creates a recorder that hands each transaction on soon after it ends, from one thread, and
   * keeps no history. Close it.
   */
  public static Recorder handingTo(Consumer<? super dev.seriate.history.Transaction> listener) {
    return new Recorder(newValues(), drafts -> drafts.forEach(listener), null);
  }

  /**
   * Declares what a key holds at first, if not null.
   *
   * @throws IllegalStateException if transactions are written as they go, and one has begun
   */
  public Recorder initial(Object key, @Nullable Object value) {
    if (begun && drain != null) {
      throw new IllegalStateException("declare the initial values before the first transaction");
    }
    initial.put(Value.of(key), Value.of(value));
    return this;
  }

  /** Says that a commit which throws such an exception surely had no effect. Calls add up. */
  public Recorder abortsOn(Class<? extends Throwable> type) {
    return abortsWhen(type::isInstance);
  }

  /** Says the same of the exceptions that pass a test. */
  public synchronized Recorder abortsWhen(Predicate<Throwable> test) {
    aborts = aborts.or(test);
    return this;
  }

  /** Begins a transaction without a label. The calling thread is its session. */
  public Transaction begin() {
    return begin(null);
  }

  /** Begins a transaction with a label, such as "restock". The calling thread is its session. */
  public Transaction begin(@Nullable String label) {
    Thread thread = Thread.currentThread();
    return open(new Value.Text(thread.getName() + "#" + thread.getId()), thread.getId(), label);
  }

  /**
   * Begins a transaction in a named session, for pools and callbacks. The name is a string or an
   * integer.
   */
  public Transaction begin(@Nullable String label, Object session) {
    Value name = Value.of(session);
    if (!(name instanceof Value.Text || name instanceof Value.Int)) {
      throw new IllegalArgumentException(
          "expected a string or an integer as a session, found " + name);
    }
    return open(name, name.hashCode(), label);
  }

  private Transaction open(Value session, long hash, @Nullable String label) {
    if (drain != null) {
      drain.check();
      if (!begun) {
        begun = true;
      }
    }
    Transaction transaction = new Transaction(ledger.begin(session, hash));
    return label == null ? transaction : transaction.field("label", label);
  }

  /**
   * Returns the history so far. A transaction that is still open is unknown. A recorder that writes
   * to a file is closed, and the file is read.
   *
   * @throws IllegalStateException if the recorder hands its transactions on
   */
  public History history() {
    History other = adopted;
    if (other != null) {
      return other;
    } else if (file != null) {
      close();
      return new HistoryReader().read(file.path());
    } else if (drain != null) {
      throw new IllegalStateException(
          "this recorder hands its transactions on, and keeps no history");
    }
    List<Draft> drafts = ledger.snapshot();
    for (int i = 0; i < drafts.size(); i++) {
      drafts.get(i).setId(i + 1L);
    }
    return Draft.history(initial, drafts);
  }

  /**
   * Takes a history that was recorded in another way, as by {@code Capture}, in the place of its
   * own.
   *
   * @param remarks what to say beside its verdict
   */
  public void adopt(History history, Function<Verdict, String> remarks) {
    adopted = history;
    this.remarks = remarks;
  }

  String remarks(Verdict verdict) {
    return remarks.apply(verdict);
  }

  boolean hasAdopted() {
    return adopted != null;
  }

  /** Ends the recording. What is still open is unknown. It throws if the output failed. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    ledger.close();
    try {
      if (drain != null) {
        drain.finish();
      }
    } finally {
      if (file != null) {
        file.close();
      }
    }
  }

  /** The store's own commit. */
  @FunctionalInterface
  public interface Commit<E extends Exception> {
    /** Commits, or throws. */
    void run() throws E;
  }

  /** One transaction. It may pass from thread to thread. Closing it without a commit aborts it. */
  public final class Transaction implements AutoCloseable {
    private final Ledger.Entry entry;
    private final Draft draft;
    private boolean ended;

    private Transaction(Ledger.Entry entry) {
      this.entry = entry;
      draft = entry.draft();
    }

    /**
     * Records that a read returned a value, and returns that value. A list is a read of a list,
     * unless the key is written.
     */
    public <V extends @Nullable Object> V read(Object key, V value) {
      add(Operation.Kind.READ, key, value);
      return value;
    }

    /** Records a write, and returns the value. */
    public <V extends @Nullable Object> V write(Object key, V value) {
      add(Operation.Kind.WRITE, key, value);
      return value;
    }

    /** Records a delete. */
    public void delete(Object key) {
      add(Operation.Kind.DELETE, key, null);
    }

    /** Records an append to a list, and returns the element. */
    public <V> V append(Object key, V element) {
      add(Operation.Kind.APPEND, key, element);
      return element;
    }

    /** Records a compare-and-swap. It takes effect only where the key holds the expected value. */
    public void cas(Object key, @Nullable Object expected, @Nullable Object value) {
      add(Operation.Kind.CAS, key, Arrays.asList(expected, value));
    }

    /** Records that a scan returned some rows, given as values by key, and returns them. */
    public <M extends Map<?, ?>> M scan(Condition condition, M rows) {
      scanRows(condition, rows.entrySet());
      return rows;
    }

    /** Records a scan with its rows as they came, so that the check sees a key that came twice. */
    public void scanRows(Condition condition, Iterable<? extends Map.Entry<?, ?>> rows) {
      List<Value> pairs = new ArrayList<>();
      rows.forEach(
          row -> pairs.add(new Value.Items(List.of(key(row.getKey()), Value.of(row.getValue())))));
      synchronized (draft) {
        requireOpen();
        draft.scan(condition, pairs);
      }
    }

    /** Attaches a note to the latest operation, such as its SQL. Explanations show it. */
    public Transaction note(String name, @Nullable Object value) {
      synchronized (draft) {
        requireOpen();
        draft.note(name, value);
      }
      return this;
    }

    /** Attaches a field to the transaction, such as its commit timestamp. */
    public Transaction field(String name, @Nullable Object value) {
      synchronized (draft) {
        requireOpen();
        draft.fields().put(name, Value.of(value));
      }
      return this;
    }

    /**
     * Runs the store's commit. The transaction committed if that returns. If it throws, the outcome
     * is unknown, unless {@link #abortsOn} names the exception; the caller gets it either way.
     */
    public <E extends Exception> void commit(Commit<E> commit) throws E {
      synchronized (draft) {
        requireOpen();
        ended = true;
      }
      try {
        commit.run();
      } catch (Exception | Error e) {
        finish(aborts.test(e) ? Status.ABORTED : Status.UNKNOWN, e);
        throw e;
      }
      finish(Status.COMMITTED, null);
    }

    /**
     * Records an outcome that is known already, as in a callback, and the error behind it, if any.
     */
    public void end(Status outcome, @Nullable Throwable error) {
      synchronized (draft) {
        requireOpen();
        ended = true;
      }
      finish(outcome, error);
    }

    /** Aborts the transaction, unless it has ended or its commit has begun. */
    @Override
    public void close() {
      synchronized (draft) {
        if (ended) {
          return;
        }
        ended = true;
      }
      finish(Status.ABORTED, null);
    }

    private void finish(Status outcome, @Nullable Throwable error) {
      if (error != null) {
        String kind =
            error instanceof SQLException sql && sql.getSQLState() != null
                ? sql.getSQLState()
                : error.getClass().getSimpleName();
        synchronized (draft) {
          draft
              .fields()
              .put(
                  "error",
                  kind
                      + ": "
                      + Objects.toString(error.getMessage(), "")
                          .lines()
                          .findFirst()
                          .orElse("no message"));
        }
      }
      ledger.end(entry, outcome);
    }

    private void add(Operation.Kind kind, Object key, @Nullable Object value) {
      Operation operation = new Operation(kind, key(key), Value.of(value));
      synchronized (draft) {
        requireOpen();
        draft.operations().add(operation);
      }
    }

    private static Value key(Object key) {
      return Value.of(Objects.requireNonNull(key, "a key is null"));
    }

    private void requireOpen() {
      if (ended) {
        throw new IllegalStateException("the transaction has ended");
      }
    }
  }
}
