package dev.seriate.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.seriate.apps.Shop;
import dev.seriate.history.Isolation;
import dev.seriate.history.Operation;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CaptureTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "TRUNCATE stock",
        "UPDATE stock SET units = 100000",
        "DELETE FROM stock WHERE depot = 2",
        "INSERT INTO stock VALUES ('rum', 1, 1)"
      })
  void aChangePastTheCaptureIsNamedAndIsNoViolation(String change) throws SQLException {
    try (Scratch scratch = new Scratch(Shop.TABLES);
        Capture capture = Capture.of(scratch.pool)) {
      new Shop(capture.dataSource(), false, () -> {}).sell("tea");
      scratch.run(change);
      Scratch.run(capture.dataSource(), "UPDATE stock SET units = units - 1");
      assertThat(capture.history().transactions()).isEmpty();
      assertThat(capture.coverage()).contains("The table stock was changed past the capture");
    }
  }

  @Test
  void whatCannotBeFollowedRunsAndIsListed() throws SQLException {
    try (Scratch scratch = new Scratch(Shop.TABLES);
        Capture capture = Capture.of(scratch.pool)) {
      Scratch.run(
          capture.dataSource(),
          "WITH gone AS (DELETE FROM stock WHERE depot = 2 RETURNING *) SELECT * FROM gone");
      Scratch.run(capture.dataSource(), "SELECT * FROM stock a LEFT JOIN stock b ON a.sku = b.sku");
      Scratch.run(capture.dataSource(), "SELECT name FROM stock");
      assertThat(capture.history().transactions().get(0).operations())
          .hasSize(4)
          .allMatch(op -> op.kind() == Operation.Kind.DELETE);
      assertThat(capture.coverage())
          .contains("1 of 3 statements", "it has an outer join", "WITH gone")
          .doesNotContain("past the capture");
    }
  }

  @Test
  void aQueryDoesNotConflictWithAWriterOfOtherColumns() throws SQLException {
    try (Scratch scratch = new Scratch(Shop.TABLES);
        Capture capture = Capture.of(scratch.pool)) {
      new Shop(
              capture.dataSource(),
              false,
              () ->
                  assertDoesNotThrow(
                      () ->
                          Scratch.run(capture.dataSource(), "UPDATE stock SET name = name || '!'")))
          .sell("tea");
      assertThat(capture.assertIsolation(Isolation.SERIALIZABLE)).contains("3 of 3");
    }
  }

  @Test
  void anOwnerCanCaptureAndTheNextRunClearsWhatOneLeft() throws SQLException {
    String role = "r" + UUID.randomUUID().toString().replace("-", "");
    try (Scratch scratch = new Scratch(Shop.TABLES)) {
      scratch.run(
          "CREATE ROLE "
              + role
              + " LOGIN; ALTER TABLE stock OWNER TO "
              + role
              + "; DO $$ BEGIN EXECUTE format('GRANT ALL ON SCHEMA %I TO "
              + role
              + "', current_schema()); END $$");
      org.postgresql.ds.PGSimpleDataSource owner = new org.postgresql.ds.PGSimpleDataSource();
      owner.setUrl(scratch.pool.getJdbcUrl());
      owner.setUser(role);
      Capture.of(owner);
      try (Capture capture = Capture.of(owner)) {
        new Shop(capture.dataSource(), false, () -> {}).sell("tea");
        assertThat(capture.history().transactions().get(0).operations()).hasSize(3);
      }
      try (Connection connection = owner.getConnection();
          Statement statement = connection.createStatement()) {
        assertThat(
                statement
                    .executeQuery(
                        "SELECT 1 FROM pg_proc WHERE pronamespace = current_schema()::regnamespace UNION SELECT 1 FROM pg_trigger WHERE tgrelid = 'stock'::regclass")
                    .next())
            .isFalse();
      }
      scratch.run("DROP OWNED BY " + role + "; DROP ROLE " + role);
    }
  }

  @Test
  void anotherDatabaseIsRefusedByName() {
    JdbcDataSource h2 = new JdbcDataSource();
    h2.setURL("jdbc:h2:mem:");
    assertThatThrownBy(() -> Capture.of(h2)).hasMessageContaining("expected PostgreSQL, found H2");
  }

  @Test
  void aWriteThatAFunctionUndidIsNoViolation() throws SQLException {
    try (Scratch scratch = new Scratch(Shop.TABLES);
        Capture capture = Capture.of(scratch.pool)) {
      Scratch.run(
          capture.dataSource(),
          "DO $$ BEGIN UPDATE stock SET units = 1; RAISE 'no'; EXCEPTION WHEN OTHERS THEN NULL; END $$");
      new Shop(capture.dataSource(), false, () -> {}).sell("tea");
      assertThat(capture.history().transactions()).isEmpty();
      assertThat(capture.coverage()).contains("The table stock was changed past the capture");
    }
  }
}
