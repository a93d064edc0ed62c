package dev.seriate.jdbc.internal;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Arrays;

/** The few places where databases need different SQL. */
enum Dialect {
  POSTGRESQL,
  MYSQL,
  SQL_SERVER,
  SQLITE,
  H2,
  OTHER;

  static Dialect of(DatabaseMetaData about) throws SQLException {
    return switch (String.valueOf(about.getDatabaseProductName())) {
      case "PostgreSQL" -> POSTGRESQL;
      case "MariaDB", "MySQL" -> MYSQL;
      case "Microsoft SQL Server" -> SQL_SERVER;
      case "SQLite" -> SQLITE;
      case "H2" -> H2;
      default -> OTHER;
    };
  }

  /** Returns the number by which a driver knows a setting, or -1. JDBC has none for snapshot. */
  int level(SqlIsolation isolation) {
    return isolation != SqlIsolation.SNAPSHOT
        ? isolation.jdbcLevel
        : this == SQL_SERVER ? 4096 : this == H2 ? 6 : -1;
  }

  String describe(int level) {
    return Arrays.stream(SqlIsolation.values())
        .filter(isolation -> level(isolation) == level)
        .map(SqlIsolation::toString)
        .findFirst()
        .orElse(level == Connection.TRANSACTION_NONE ? "none" : "jdbc-level-" + level);
  }

  /** Returns the value of v with a parameter at its end. Derby must be told a parameter's type. */
  String appended() {
    return this == MYSQL || this == SQL_SERVER
        ? "CONCAT(COALESCE(v, ''), ?)"
        : "COALESCE(v, '') || CAST(? AS VARCHAR(30))";
  }

  String remainder(long modulus) {
    return this == SQL_SERVER || this == SQLITE ? "v % " + modulus : "MOD(v, " + modulus + ")";
  }

  /** Returns what a person types to begin a transaction. */
  String begin(SqlIsolation isolation) {
    String level = "ISOLATION LEVEL " + isolation.sql();
    return switch (this) {
      case POSTGRESQL -> "BEGIN " + level;
      case SQL_SERVER -> "SET TRANSACTION " + level + "; BEGIN TRANSACTION";
      case SQLITE -> "BEGIN";
      case H2 -> "SET SESSION CHARACTERISTICS AS TRANSACTION " + level + "; BEGIN";
      case MYSQL, OTHER -> "SET TRANSACTION " + level + "; START TRANSACTION";
    };
  }
}
