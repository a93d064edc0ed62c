package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.internal.format.Chunk;
import dev.seriate.history.internal.format.FastPath;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.Tokenizer;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;

/** Takes the lines of Jepsen's history.edn, which each hold one operation. */
final class EdnLines implements FastPath.Format {
  private final Reading reading;
  private final JepsenPairing pairing;

  EdnLines(Reading reading, JepsenPairing pairing) {
    this.reading = reading;
    this.pairing = pairing;
  }

  @Override
  public Tokenizer tokenizer() {
    return new EdnTokenizer();
  }

  @Override
  public void expect(double factor) {
    reading.builder().expect(factor);
  }

  @Override
  public boolean takeTokens(Chunk chunk, int from, int to, long line) {
    pairing.accept(Arrays.copyOfRange(chunk.tokens, from, to), line);
    return true;
  }

  @Override
  public boolean takeText(String text, long line) throws IOException {
    EdnParser parser = new EdnParser(text, 0, line, reading);
    int first = parser.peek();
    if (first != '{' && first != '#') {
      return first < 0;
    }
    try {
      if (!(parser.next(-1, 0) instanceof EdnParser.Entries map) || parser.peek() >= 0) {
        return false;
      }
      pairing.accept(JepsenFields.ofEdn(map, reading, line), line);
      return true;
    } catch (EOFException e) {
      return false;
    }
  }
}
