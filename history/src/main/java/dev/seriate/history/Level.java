package dev.seriate.history;

/** What a serial order must respect besides the reads. Each level includes those before it. */
public enum Level {
  /** Nothing more. */
  SERIALIZABLE("serializable"),
  /** The order of each session. */
  SESSION("strong-session-serializable"),
  /** Session order, and a before b whenever a's end is less than b's start. */
  STRICT("strict-serializable");

  private final String longName;

  Level(String longName) {
    this.longName = longName;
  }

  /** Returns the name used in results, such as {@code strict-serializable}. */
  public String longName() {
    return longName;
  }

  /** Returns whether this level demands everything that {@code other} does. */
  public boolean includes(Level other) {
    return compareTo(other) >= 0;
  }
}
