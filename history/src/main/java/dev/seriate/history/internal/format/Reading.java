package dev.seriate.history.internal.format;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.history.internal.model.Source;
import org.jspecify.annotations.Nullable;

/**
 * One file on its way into a history: where it is from, and how its faults are reported.
 *
 * @param isHistory false for a result or an order, of which a part is of no use
 */
public record Reading(
    RecordingBuilder builder, Source source, boolean allowTruncated, boolean isHistory) {

  public InvalidHistoryException error(long place, String problem) {
    return new InvalidHistoryException(source.at(place) + ": " + problem);
  }

  public InvalidHistoryException expected(long place, String expected, @Nullable Object found) {
    String text = String.valueOf(found);
    return error(
        place,
        "expected "
            + expected
            + ", found "
            + (text.length() > 60 ? text.substring(0, 57) + "..." : text));
  }

  public void warn(long place, String doubt) {
    builder.warn(source.at(place) + ": " + doubt);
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

  /** Takes apart a scan's condition, given as the native format's object. */
  public Filter filter(long place, Value condition) {
    try {
      return Filter.of(condition);
    } catch (IllegalArgumentException e) {
      throw error(place, String.valueOf(e.getMessage()));
    }
  }
}
