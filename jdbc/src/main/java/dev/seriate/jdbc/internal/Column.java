package dev.seriate.jdbc.internal;

/** The SQL type of the values, and the one to try where that is refused. */
enum Column {
  // Oracle has no BIGINT.
  NUMBER("BIGINT", "NUMERIC(19)"),
  TEXT("VARCHAR(1000)", "TEXT");
  final String type;
  final String fallback;

  Column(String type, String fallback) {
    this.type = type;
    this.fallback = fallback;
  }
}
