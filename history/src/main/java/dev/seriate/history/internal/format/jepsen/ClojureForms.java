package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.internal.format.Reading;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the operations in Clojure forms such as {@code (def h (h/history [...]))}. */
final class ClojureForms {
  private final Reading reading;
  private final JepsenPairing pairing;
  private long historyLine;

  ClojureForms(Reading reading, JepsenPairing pairing) {
    this.reading = reading;
    this.pairing = pairing;
  }

  /** Takes any form, and passes over its names, strings and options. */
  void accept(@Nullable Object form, long line) {
    if (form instanceof EdnParser.Entries map && isOperation(map)) {
      pairing.accept(JepsenFields.ofEdn(map, reading, map.line()), map.line());
    } else if (form instanceof EdnParser.Entries map) {
      for (int i = 1; i < map.items().size(); i += 2) {
        if (JepsenOp.word(map.items().get(i - 1)).equals("history")) {
          accept(map.items().get(i), map.line());
        }
      }
    } else if (form instanceof List<?> items) {
      acceptList(items, line);
    }
  }

  private void acceptList(List<?> items, long line) {
    if (!isCall(items) && JepsenOp.kind(items) >= 0) {
      throw reading.expected(
          line, "each operation written out as a map, since code is not run", items);
    }
    for (Object item : isCall(items) ? List.of() : items) {
      if (operation(item) instanceof EdnParser.Entries map && isOperation(map)) {
        if (historyLine > 0) {
          throw reading.error(
              map.line(),
              "expected one history, found a second after that on line "
                  + historyLine
                  + "; put each in a file of its own");
        }
        historyLine = map.line();
        acceptOperations(items, line);
        return;
      }
    }
    for (Object item : items) {
      accept(item, line);
    }
  }

  /** Takes a vector that must hold only operations, or one call such as {@code (h/op {...})}. */
  void acceptOperations(List<?> items, long line) {
    long at = line;
    for (Object item : isCall(items) ? List.of(items) : items) {
      Object form = operation(item);
      at = form instanceof EdnParser.Entries map ? map.line() : at;
      pairing.accept(JepsenFields.ofEdn(form, reading, at), at);
    }
  }

  private static @Nullable Object operation(@Nullable Object item) {
    return item instanceof List<?> call
            && call.size() == 2
            && isCall(call)
            && JepsenOp.word(call.get(0)).endsWith("op")
        ? call.get(1)
        : item;
  }

  private static boolean isCall(List<?> items) {
    return !items.isEmpty() && items.get(0) instanceof EdnParser.Atom name && !name.keyword();
  }

  private static boolean isOperation(EdnParser.Entries map) {
    for (int i = 0; i < map.items().size(); i += 2) {
      String name = JepsenOp.word(map.items().get(i));
      if (name.equals("type") || name.equals("process") || name.equals("value")) {
        return true;
      }
    }
    return false;
  }
}
