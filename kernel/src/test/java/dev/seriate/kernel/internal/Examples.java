package dev.seriate.kernel.internal;

import dev.seriate.history.Format;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;

/** Histories in the paper's notation, and evidence about them. */
final class Examples {
  private Examples() {}

  /** Reads a history whose lines are parted by " / ". */
  static Recording typed(String lines) {
    byte[] text = (lines.replace(" / ", "\n") + "\n").getBytes(StandardCharsets.UTF_8);
    return Recording.of(
        new HistoryReader().withFormat(Format.TEXT).read(new ByteArrayInputStream(text), "typed"));
  }

  /** Returns the order in which a history lists the transactions that did not abort. */
  static Witness listed(Recording history) {
    return Witness.of(
        IntStream.range(0, history.size())
            .filter(t -> history.status(t) != Status.ABORTED)
            .toArray());
  }

  static int[] ints(int... values) {
    return values;
  }
}
