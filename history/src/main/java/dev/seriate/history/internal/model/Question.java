package dev.seriate.history.internal.model;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import java.time.Duration;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is asked of a history. Questions are partly ordered by {@link #implies}.
 *
 * @param skew how far the clocks of the times may disagree
 * @param missesBind whether a scan also reads the keys that it did not return; at repeatable read
 *     it does not
 */
public record Question(Isolation isolation, Level level, Duration skew, boolean missesBind) {
  /** The name of the one question that is off the ladder of isolations. */
  public static final String REPEATABLE_READ = "repeatable-read";

  /** Asks for an isolation at a level, with the history's own clock skew. */
  public static Question of(Recording history, Isolation isolation, Level level) {
    return new Question(isolation, level, history.clockSkew(), true);
  }

  /** Asks for Adya's PL-2.99: serializability of the rows that scans returned. */
  public static Question repeatableRead(Recording history, Level level) {
    return new Question(Isolation.SERIALIZABLE, level, history.clockSkew(), false);
  }

  public Question at(Isolation other) {
    return new Question(other, level, skew, missesBind);
  }

  public Question at(Level other) {
    return new Question(isolation, other, skew, missesBind);
  }

  /** Returns the question at the next weaker isolation, or null if there is none. */
  @SuppressWarnings("EnumOrdinal") // The constants are declared in the order of strength.
  public @Nullable Question weakerIsolation() {
    return isolation.ordinal() == 0 ? null : at(Isolation.values()[isolation.ordinal() - 1]);
  }

  /** Returns the question at the next weaker level, or null if there is none. */
  public @Nullable Question weakerLevel() {
    return level == Level.SERIALIZABLE
        ? null
        : at(level == Level.STRICT ? Level.SESSION : Level.SERIALIZABLE);
  }

  /** Returns whether a yes to this question is a yes to another, for every history. */
  public boolean implies(Question other) {
    return isolation.includes(other.isolation)
        && level.includes(other.level)
        && (missesBind || !other.missesBind)
        && skew.equals(other.skew);
  }

  /** Returns whether each transaction must see everything before it. */
  public boolean demandsSerialOrder() {
    return isolation == Isolation.SERIALIZABLE;
  }

  /** Returns whether each transaction reads at one point, which may be before its commit. */
  public boolean demandsSnapshots() {
    return isolation == Isolation.PREFIX || isolation == Isolation.SNAPSHOT;
  }

  /** Returns whether the sources alone, and not the commit order, say whom a reader must see. */
  public boolean isWeak() {
    return !isolation.includes(Isolation.PREFIX);
  }

  /** Returns whether it asks for serializability itself. */
  public boolean isSerializability() {
    return demandsSerialOrder() && missesBind;
  }

  /** Returns what it comes to for a history: without scans, repeatable read is serializability. */
  public Question about(Recording history) {
    return history.scans().isEmpty() ? new Question(isolation, level, skew, true) : this;
  }

  /**
   * Returns the history with this skew and only the reads that bind. Transactions keep their
   * numbers.
   */
  public Recording posedTo(Recording history) {
    Recording timed = timed(history);
    return about(history).missesBind
        ? timed
        : timed.select(IntStream.range(0, timed.size()).toArray(), op -> !timed.isMissed(op));
  }

  /** Returns the history with this skew. */
  public Recording timed(Recording history) {
    return skew.equals(history.clockSkew()) ? history : history.withClockSkew(skew);
  }

  /** Returns the isolation's name in a result. */
  public String name() {
    return missesBind ? isolation.toString() : REPEATABLE_READ;
  }

  /** Returns the word for a verdict in a result. */
  public String verdict(boolean holds) {
    return isSerializability()
        ? (holds ? "serializable" : "not-serializable")
        : holds ? "holds" : "violated";
  }

  /** Returns a level's name in text, where "serializable" would read as an isolation. */
  public static String levelName(Level level) {
    return switch (level) {
      case SERIALIZABLE -> "plain";
      case SESSION -> "session";
      case STRICT -> "strict";
    };
  }

  // Both are spelt out because the generated ones take 25 ms to link.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Question that && implies(that) && that.implies(this);
  }

  @Override
  public int hashCode() {
    return 31 * isolation.hashCode() + level.hashCode();
  }

  @Override
  public String toString() {
    return name() + " at the " + levelName(level) + " level";
  }
}
