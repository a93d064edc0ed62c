package dev.seriate.workloads.internal.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Status;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.Workload;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientTest {
  /** Wraps a connection so that its commit fails. */
  private static Connection failing(Connection real, String state) {
    return (Connection)
        Proxy.newProxyInstance(
            ClientTest.class.getClassLoader(),
            new Class<?>[] {Connection.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("commit")) {
                throw new SQLException("planted", state);
              }
              try {
                return method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  @ParameterizedTest
  @CsvSource({
    "40001,ABORTED",
    "40P01,ABORTED",
    "40003,UNKNOWN",
    "08006,UNKNOWN",
    "57P01,UNKNOWN",
    "HYT00,UNKNOWN",
    ",UNKNOWN"
  })
  void onlyADefiniteRollbackAtCommitIsAnAbort(String state, Status expected) throws SQLException {
    Database database = new Database("jdbc:h2:mem:client", null, null, List.of());
    try (Table table =
            new Table(database, Table.newName(), new Registers(new Workload(1, 1, 1, 0, 0)));
        Connection connection = database.connect()) {
      table.fill(() -> false);
      Client client = new Client(failing(connection, state), table.name, SqlIsolation.SERIALIZABLE);
      Draft draft = new Draft(1);
      client.run(rows -> rows.write(0, 5), draft, System::nanoTime);
      assertThat(draft.status()).isEqualTo(expected);
      assertThat(client.isLost()).isEqualTo(expected == Status.UNKNOWN);
    }
  }
}
