package dev.seriate.workloads.internal.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Status;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.Workload;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

class RowsTest {
  private final Database database = new Database("jdbc:h2:mem:rows", null, null, List.of());

  /** Runs one transaction on an empty table with an index. */
  private Draft run(Load.Program program) throws SQLException {
    try (Table table =
            new Table(database, Table.newName(), new RowChurn(new Workload(1, 1, 1, 0, 0)));
        Connection connection = database.connect()) {
      table.indexValues();
      table.fill(() -> false);
      Draft draft = new Draft(1);
      new Client(connection, table.name, SqlIsolation.SERIALIZABLE)
          .run(program, draft, System::nanoTime);
      return draft;
    }
  }

  private static String operations(Draft draft) {
    return JsonTrees.write(NativeWriter.tree(draft).get("ops")).replace('"', '\'');
  }

  @Test
  void aChangeThatTouchesNoRowIsAReadOfItsAbsence() throws SQLException {
    Draft draft =
        run(
            rows -> {
              rows.update(1, 10);
              rows.insert(1, 11);
              rows.update(1, 12);
              rows.delete(1);
              rows.delete(1);
            });
    assertThat(draft.status()).isEqualTo(Status.COMMITTED);
    assertThat(operations(draft))
        .isEqualTo("[['r',1,null],['w',1,11],['w',1,12],['delete',1],['r',1,null]]");
  }

  @Test
  void aDuplicateKeyAborts() throws SQLException {
    Draft draft =
        run(
            rows -> {
              rows.insert(1, 10);
              rows.insert(1, 11);
            });
    assertThat(draft.status()).isEqualTo(Status.ABORTED);
    assertThat(operations(draft)).isEqualTo("[['w',1,10],['w',1,11]]");
  }

  @Test
  void aScanIsNotedWithItsConditionAndRows() throws SQLException {
    Draft draft =
        run(
            rows -> {
              rows.insert(1, 10);
              rows.insert(2, 20);
              rows.scanKeys(2, 5);
              rows.scanValues(0, 10);
              rows.scanMod(1, 2, 3, 2);
            });
    assertThat(operations(draft))
        .endsWith(
            "['scan',{'keys':[2,5]},[[2,20]]],['scan',{'values':[0,10]},[[1,10]]],"
                + "['scan',{'keys':[1,2],'mod':[3,2]},[[2,20]]]]");
  }
}
