package dev.seriate.capture;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.sql.DataSource;

/** The tables that are followed, and the triggers that report their changes as notices. */
final class Schema {
  /** The starts of the notices about a change, and about the rows that a query used. */
  static final String CHANGED = "seriate changed ";

  static final String SAW = "seriate saw ";

  final Map<String, Relation> tables = new TreeMap<>();
  final List<Relation.Row> initial = new ArrayList<>();
  final String name;
  final String quoted;
  private final DataSource source;

  Schema(DataSource source) throws SQLException {
    this.source = source;
    try (Connection connection = source.getConnection();
        Statement statement = connection.createStatement()) {
      String product = connection.getMetaData().getDatabaseProductName();
      if (!product.equals("PostgreSQL")) {
        throw new SQLFeatureNotSupportedException(
            "expected PostgreSQL, found " + product + ", which cannot be captured");
      }
      List<List<String>> current =
          rows(
              statement,
              "SELECT current_schema(), quote_ident(current_schema()) WHERE current_schema() IS NOT NULL");
      if (current.isEmpty()) {
        throw new SQLException("expected a current schema, found none on the search path");
      }
      name = current.get(0).get(0);
      quoted = current.get(0).get(1);
      findTables(statement);
      inTransaction(connection, () -> install(statement));
    }
  }

  /** Some statements. */
  interface Work {
    void run() throws SQLException;
  }

  /** Does all of some work or none, and leaves the connection as it was. */
  static void inTransaction(Connection connection, Work work) throws SQLException {
    boolean automatic = connection.getAutoCommit();
    connection.setAutoCommit(false);
    try {
      work.run();
      connection.commit();
    } finally {
      connection.rollback();
      connection.setAutoCommit(automatic);
    }
  }

  private static List<List<String>> rows(Statement statement, String sql) throws SQLException {
    List<List<String>> rows = new ArrayList<>();
    try (ResultSet row = statement.executeQuery(sql)) {
      while (row.next()) {
        List<String> cells = new ArrayList<>();
        for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
          cells.add(row.getString(i));
        }
        rows.add(cells);
      }
    }
    return rows;
  }

  private void findTables(Statement statement) throws SQLException {
    String sql =
        """
        SELECT c.relname, quote_ident(c.relname), a.attname, a.attnum = ANY (k.conkey)
        FROM pg_class c
        JOIN pg_namespace n ON n.oid = c.relnamespace AND n.nspname = current_schema()
        JOIN pg_constraint k ON k.conrelid = c.oid AND k.contype = 'p' AND NOT k.condeferrable
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
        WHERE c.relkind = 'r' AND NOT c.relrowsecurity
          AND NOT EXISTS (SELECT FROM pg_inherits WHERE c.oid IN (inhrelid, inhparent))
        ORDER BY c.relname, a.attnum""";
    for (List<String> column : rows(statement, sql)) {
      Relation table =
          tables.computeIfAbsent(
              column.get(0),
              own ->
                  new Relation(
                      own, quoted + "." + column.get(1), new ArrayList<>(), new ArrayList<>()));
      table.columns().add(column.get(2));
      if (column.get(3).equals("t")) {
        table.primaryKey().add(column.get(2));
      }
    }
    if (tables.isEmpty()) {
      throw new SQLException(
          "expected a table with a primary key in the schema " + name + ", found none");
    }
  }

  /**
   * INFO reaches the client whatever its settings. Each trigger locks its table, so the rows read
   * last are the start.
   */
  private void install(Statement statement) throws SQLException {
    remove(statement);
    // It must cost more than the conditions, to run after them, but not so much that queries get
    // compiled.
    statement.execute(
        "CREATE FUNCTION "
            + quoted
            + ".seriate_saw(text) RETURNS boolean LANGUAGE plpgsql VOLATILE COST 500 AS $$ BEGIN RAISE INFO '"
            + SAW
            + "%', $1; RETURN true; END $$");
    statement.execute(
        "CREATE FUNCTION "
            + quoted
            + ".seriate_changed() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE INFO '"
            + CHANGED
            + "%', jsonb_build_array(TG_TABLE_NAME, txid_current(), pg_trigger_depth(),"
            + " CASE WHEN TG_OP <> 'INSERT' THEN "
            + Relation.describing("OLD")
            + " END, CASE WHEN TG_OP <> 'DELETE' THEN "
            + Relation.describing("NEW")
            + " END); RETURN NULL; END $$");
    for (Relation table : tables.values()) {
      // Triggers fire in the order of their names, and this one must report before another changes
      // more.
      statement.execute(
          "CREATE TRIGGER \"!seriate\" AFTER INSERT OR UPDATE OR DELETE ON "
              + table.quoted()
              + " FOR EACH ROW EXECUTE FUNCTION "
              + quoted
              + ".seriate_changed()");
    }
    initial.addAll(current(statement));
  }

  List<Relation.Row> current(Statement statement) throws SQLException {
    List<Relation.Row> all = new ArrayList<>();
    for (Relation table : tables.values()) {
      rows(
              statement,
              "SELECT "
                  + Relation.describing("seriate_row")
                  + " FROM "
                  + table.quoted()
                  + " seriate_row")
          .forEach(row -> all.add(table.row(Relation.parse(row.get(0)))));
    }
    return all;
  }

  /** The triggers go with their function. */
  private void remove(Statement statement) throws SQLException {
    statement.execute("SET LOCAL lock_timeout = '30s'");
    statement.execute(
        "DROP FUNCTION IF EXISTS "
            + quoted
            + ".seriate_changed(), "
            + quoted
            + ".seriate_saw(text) CASCADE");
  }

  void remove() throws SQLException {
    try (Connection connection = source.getConnection();
        Statement statement = connection.createStatement()) {
      inTransaction(connection, () -> remove(statement));
    }
  }
}
