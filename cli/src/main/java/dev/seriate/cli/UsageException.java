package dev.seriate.cli;

/** Options that cannot be obeyed, or a file that cannot be used. Exit status 2. */
final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UsageException(String message) {
    super(message);
  }
}
