package dev.seriate.history;

/** Input that cannot be checked. The message names the place and what was expected. */
public class InvalidHistoryException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Takes a message that is fit to show to a user. */
  public InvalidHistoryException(String message) {
    super(message);
  }

  /** Takes a message that is fit to show to a user, and the failure behind it. */
  public InvalidHistoryException(String message, Throwable cause) {
    super(message, cause);
  }
}
