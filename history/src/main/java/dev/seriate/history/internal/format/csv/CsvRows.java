package dev.seriate.history.internal.format.csv;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.seriate.history.internal.format.HeadText;
import dev.seriate.history.internal.format.JsonInput;
import dev.seriate.history.internal.format.Limits;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table. No other class uses Jackson's CSV module, so other formats never load it.
 */
final class CsvRows {
  /** As many as a spreadsheet has. */
  private static final int MOST_COLUMNS = 16_384;

  private final TextInput text;
  private final Reading reading;
  private final QuoteAware parser;

  /** By place, the whole text of the latest row's quoted cells, and null for the bare ones. */
  private final List<@Nullable String> quoted = new ArrayList<>();

  private long line;
  private boolean cut;

  CsvRows(TextInput text, Reading reading, char separator) throws IOException {
    this.text = text;
    this.reading = reading;
    CsvFactory factory =
        new CsvFactory(
            CsvFactory.builder()
                .streamReadConstraints(JsonInput.FACTORY.streamReadConstraints())
                .enable(CsvParser.Feature.TRIM_SPACES)) {
          private static final long serialVersionUID = 1;

          @Override
          protected CsvParser _createParser(Reader in, IOContext context) {
            return new QuoteAware(context, _parserFeatures, _csvParserFeatures, in);
          }
        };
    parser = (QuoteAware) factory.createParser(text);
    parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
  }

  /** Returns the line on which the latest row starts. */
  long line() {
    return line;
  }

  /** Returns whether the file ends in the latest row, with no line end after it. */
  boolean isUnended() {
    return text.ended() && parser.currentLocation().getLineNr() == line;
  }

  /** Returns the cells of the next row without their padding, or null after the last whole row. */
  @Nullable List<String> next() throws IOException {
    List<String> cells = new ArrayList<>();
    quoted.clear();
    try {
      boolean more = parser.nextToken() != null;
      line = parser.currentLocation().getLineNr();
      text.startRow(line);
      while (more && parser.nextToken() == JsonToken.VALUE_STRING) {
        String cell = HeadText.strip(parser.getText());
        if (cells.size() < MOST_COLUMNS) {
          cells.add(cell);
          quoted.add(parser.wasQuoted() ? parser.getText() : null);
        } else if (!cell.isEmpty()) {
          throw reading.error(
              line, "expected at most " + MOST_COLUMNS + " columns, which is the limit");
        }
      }
      if (!text.wasCut()) {
        return more ? cells : null;
      }
    } catch (StreamConstraintsException e) {
      throw reading.error(
          line,
          "expected a cell of at most "
              + Limits.TOKEN_CHARS
              + " characters, which is the limit; is a closing quote missing?");
    } catch (JsonProcessingException e) {
      if (!text.ended() || text.lastLine() > line) {
        throw reading.error(
            line,
            "expected a closing quote at the end of cell "
                + (cells.size() + 1)
                + "; a quote within a quoted cell is written twice");
      }
    }
    cutHere();
    return null;
  }

  /** Takes the latest row to be cut off. */
  void cutHere() {
    reading.truncated(line);
    cut = true;
  }

  boolean wasCut() {
    return cut;
  }

  /**
   * Returns all that stands between the quotes of a cell of the latest row, or null if it has none.
   */
  @Nullable String quoted(int place) {
    return place >= 0 && place < quoted.size() ? quoted.get(place) : null;
  }

  /** Jackson knows whether a cell had quotes, but tells only a subclass. */
  private static final class QuoteAware extends CsvParser {
    QuoteAware(IOContext context, int features, int csvFeatures, Reader in) {
      super(context, features, csvFeatures, null, in);
    }

    boolean wasQuoted() {
      return _reader.isCurrentTokenQuoted();
    }
  }
}
