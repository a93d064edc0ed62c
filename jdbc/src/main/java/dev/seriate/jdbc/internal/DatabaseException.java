package dev.seriate.jdbc.internal;

/** A database cannot be used. The message is one line and holds no password. */
public final class DatabaseException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  DatabaseException(String message) {
    super(message);
  }
}
