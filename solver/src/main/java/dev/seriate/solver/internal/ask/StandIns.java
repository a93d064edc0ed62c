package dev.seriate.solver.internal.ask;

import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.solver.internal.proof.Part;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Completes an excerpt. Each list element that nobody appended gets an appender of its own, with no
 * session or time, which constrains no more than the real one would.
 */
final class StandIns {
  private StandIns() {}

  /** Returns the history with those appenders at its end, or itself if it needs none. */
  static Recording added(Recording history) {
    BitSet lists = new BitSet();
    IntStream.range(0, history.opCount())
        .filter(op -> history.kind(op) == Recording.READ_LIST)
        .forEach(lists::set);
    BitSet missing = Part.shown(history, lists);
    IntStream.range(0, history.opCount())
        .filter(op -> !history.isRead(op))
        .forEach(op -> missing.clear(history.value(op)));
    for (int key = 0; key < history.keys().size(); key++) {
      Arrays.stream(history.lists().elements(history.initialList(key))).forEach(missing::clear);
    }
    if (missing.isEmpty()) {
      return history;
    }
    return history.select(
        IntStream.range(0, history.size()).toArray(),
        op -> true,
        (copy, t) -> {
          if (t == history.size() - 1) {
            append(history, missing, copy);
          }
        });
  }

  private static void append(Recording history, BitSet versions, RecordingBuilder copy) {
    int number = 0;
    for (int version : versions.stream().toArray()) {
      String id;
      do {
        id = "unrecorded-" + ++number;
      } while (history.find(id) >= 0);
      copy.begin(Value.of(id), null, 0);
      copy.status(Status.COMMITTED);
      copy.operation(
          new Operation(
              Operation.Kind.APPEND,
              history.keys().get(history.versions().key(version)),
              history.versions().value(version)));
    }
  }
}
