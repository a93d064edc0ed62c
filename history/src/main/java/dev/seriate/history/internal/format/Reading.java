package dev.seriate.history.internal.format;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.history.internal.model.Source;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The context of reading one file: the history being built, and how to report errors in it.
 *
 * @param isHistory false for a result or an order, which cannot be used if cut off
 */
public record Reading(
    RecordingBuilder builder, Source source, boolean allowTruncated, boolean isHistory) {

  public InvalidHistoryException error(long place, String problem) {
    return new InvalidHistoryException(source.at(place) + ": " + problem);
  }

  public InvalidHistoryException expected(long place, String expected, @Nullable Object found) {
    return error(place, "expected " + expected + ", found " + shorten(String.valueOf(found), 60));
  }

  /** Cuts a text for a message to at most so many characters, the last three being dots. */
  static String shorten(String text, int most) {
    return text.length() > most ? text.substring(0, most - 3) + "..." : text;
  }

  public void warn(long place, String message) {
    builder.warn(source.at(place) + ": " + message);
  }

  /** Refuses a file that ends inside a record, or warns if that is allowed. */
  public void truncated(long place) {
    if (!allowTruncated) {
      throw error(
          place,
          "the file is cut off; expected the rest of this record"
              + (isHistory ? ". " + Remedy.KEEP_WHOLE_RECORDS.text() : ""));
    }
    warn(
        place,
        "the file is cut off here, so only the records before are checked; a read of a write that was lost will look like a violation");
  }

  /** Returns the error for a string or word that is past its limit. */
  public InvalidHistoryException tokenTooLong(long place) {
    return error(
        place,
        "expected a token of at most " + Limits.TOKEN_CHARS + " characters, which is the limit");
  }

  public InvalidHistoryException nestedTooDeep(long place) {
    return error(
        place, "expected at most " + Limits.NESTING + " levels of nesting, which is the limit");
  }

  /** Returns a text, or refuses it if it has half a surrogate pair, which cannot be written out. */
  public String requireUnicode(long place, String text) {
    if (!isUnicode(text)) {
      throw error(place, "expected Unicode text, found half of a surrogate pair");
    }
    return text;
  }

  static boolean isUnicode(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))
          && !Character.isSupplementaryCodePoint(text.codePointAt(i++))) {
        return false;
      }
    }
    return true;
  }

  /** Sets a key's initial value, and refuses a second one that differs. */
  public void initial(long place, int key, Value value) {
    if (builder.contradictsInitial(key, value)) {
      throw error(
          place, "expected one initial value for key " + builder.keys().get(key) + ", found two");
    }
    builder.initial(key, value);
  }

  /** Parses a scan's condition, given as the native format's object. */
  public Filter filter(long place, Value condition) {
    try {
      return Filter.of(condition);
    } catch (IllegalArgumentException e) {
      throw error(place, String.valueOf(e.getMessage()));
    }
  }

  /** Declares the versions that meet a named condition, and refuses a second list that differs. */
  public void condition(long place, String name, List<List<Value>> versions) {
    if (!builder.conditions.declare(name, versions)) {
      throw error(
          place,
          "expected one list of versions for the condition "
              + Literals.quote(name)
              + ", found two");
    }
  }
}
