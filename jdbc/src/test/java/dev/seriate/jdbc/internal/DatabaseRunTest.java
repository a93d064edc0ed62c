package dev.seriate.jdbc.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.harness.Workload;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.workloads.internal.Shape;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records one session from H2, through a driver with planted faults. */
class DatabaseRunTest {
  private final List<Server> servers = new ArrayList<>();
  private final List<Transaction> drafts = new ArrayList<>();
  private final AtomicBoolean running = new AtomicBoolean();
  private final List<DatabaseRun> recorders = new ArrayList<>();

  /** Comes before each call into the driver, and answers in its place unless it returns null. */
  private interface Fault {
    @Nullable Object before(String call) throws SQLException, InterruptedException;
  }

  private static Object wrap(Class<?> type, Object real, Fault fault) {
    return Proxy.newProxyInstance(
        DatabaseRunTest.class.getClassLoader(),
        new Class<?>[] {type},
        (proxy, method, arguments) -> {
          Object planted =
              fault.before(method.getName() + (arguments == null ? "" : " " + arguments[0]));
          if (planted != null) {
            return planted;
          }
          try {
            Object result = method.invoke(real, arguments);
            Class<?> returned = method.getReturnType();
            return Set.of(Connection.class, Statement.class, PreparedStatement.class)
                    .contains(returned)
                ? wrap(returned, result, fault)
                : result;
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        });
  }

  private DatabaseRun run(Fault fault) throws SQLException {
    String url = "jdbc:h2:mem:" + UUID.randomUUID();
    Driver driver = (Driver) wrap(Driver.class, DriverManager.getDriver(url), fault);
    DatabaseRun recorder =
        new DatabaseRun(
            new Database(url, driver),
            RunSettings.of(
                SqlIsolation.SERIALIZABLE,
                Workload.REGISTERS,
                new Shape(1, 4, 2, 0.5, 0),
                false,
                own -> own.withTransactions(3)));
    recorders.add(recorder);
    recorder.run(
        new DatabaseRun.Listener() {
          @Override
          public void started(Server server, List<List<Long>> initial) {
            servers.add(server);
            running.set(true);
          }

          @Override
          public void ended(Transaction transaction) {
            drafts.add(transaction);
          }
        });
    return recorder;
  }

  @ParameterizedTest
  @CsvSource({
    "execute,08S01,reset,ABORTED,2",
    "execute,25S03,reconnected,ABORTED,2",
    "execute,40001,conflict,ABORTED,1",
    "commit,40001,conflict,ABORTED,1",
    "commit,40001,Operation expired,UNKNOWN,2",
    "commit,40P01,deadlock,ABORTED,1",
    "commit,40003,in doubt,UNKNOWN,2",
    "commit,08006,reset,UNKNOWN,2",
    "commit,57P01,shutdown,UNKNOWN,2",
    "commit,HYT00,timeout,UNKNOWN,2",
    "commit,,no state,UNKNOWN,2"
  })
  void aConnectionThatMayBeAnotherIsReplaced(
      String at, String state, String message, Status status, int sessions) throws SQLException {
    run(
        call -> {
          if (call.startsWith(at) && running.getAndSet(false)) {
            throw new SQLException(message, state);
          }
          return null;
        });
    assertThat(drafts.stream().map(Transaction::status))
        .containsExactly(status, Status.COMMITTED, Status.COMMITTED);
    assertThat(drafts.stream().map(Transaction::session).distinct()).hasSize(sessions);
    assertThat(servers.get(0).warnings()).isEmpty();
  }

  @Test
  void aSessionThatSilentlyLostItsIsolationDoesNotCommit() throws SQLException {
    Fault row =
        call ->
            call.equals("next")
                ? Boolean.TRUE
                : call.startsWith("getString") && running.getAndSet(false)
                    ? "REPEATABLE-READ"
                    : "SERIALIZABLE";
    run(
        call ->
            switch (call) {
              case "getMetaData" -> wrap(DatabaseMetaData.class, this, any -> "MariaDB");
              case "executeQuery SELECT @@tx_isolation" -> wrap(ResultSet.class, this, row);
              default -> null;
            });
    assertThat(drafts.stream().map(Transaction::status))
        .containsExactly(Status.ABORTED, Status.COMMITTED, Status.COMMITTED);
    assertThat(drafts.stream().map(Transaction::session).distinct()).hasSize(2);
  }

  @Test
  void anotherIsolationThanTheOneAskedForDrawsAWarning() throws SQLException {
    run(
        call ->
            call.equals("getTransactionIsolation") ? Connection.TRANSACTION_READ_COMMITTED : null);
    assertThat(servers.get(0).warnings())
        .containsExactly("H2 was asked for serializable, but says that it runs at read-committed");
  }

  @Test
  void aDatabaseNeedsNoBigintAndATableThatStaysIsNamed() throws SQLException {
    DatabaseRun recorder =
        run(
            call -> {
              if (call.contains("BIGINT") || call.contains("DROP TABLE")) {
                throw new SQLException("refused", "42000");
              }
              return null;
            });
    assertThat(drafts).hasSize(3).allMatch(draft -> draft.status() == Status.COMMITTED);
    assertThat(recorder.leftover()).matches("cannot drop the table seriate_\\w{20}: refused");
  }

  @Test
  void aStopOnAFrozenServerReportsTheOpenCommitAndTheTable() throws SQLException {
    CountDownLatch thaw = new CountDownLatch(1);
    AtomicBoolean frozen = new AtomicBoolean();
    AtomicInteger commits = new AtomicInteger();
    try {
      DatabaseRun recorder =
          run(
              call -> {
                if (frozen.get()
                    || (call.equals("commit") && running.get() && commits.incrementAndGet() == 2)) {
                  frozen.set(true);
                  recorders.get(0).stop();
                  thaw.await();
                }
                return null;
              });
      assertThat(drafts.stream().map(Transaction::status))
          .containsExactly(Status.COMMITTED, Status.UNKNOWN);
      assertThat(drafts.get(1).operations()).isNotEmpty();
      assertThat(recorder.leftover()).containsPattern("the table seriate_\\w{20} may be left");
    } finally {
      thaw.countDown();
    }
  }
}
