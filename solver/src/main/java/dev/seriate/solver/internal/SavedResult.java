package dev.seriate.solver.internal;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.Format;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Level;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Replay;
import dev.seriate.kernel.internal.SubHistory;
import dev.seriate.solver.internal.core.SecondOpinion;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of checking a saved JSON result against a history.
 *
 * @param message what was checked, or why the result is rejected
 */
public record SavedResult(boolean accepted, String message) {
  /** Checks a result's order or core at a level. Its other fields are not evidence. */
  public static SavedResult verify(
      Map<String, @Nullable Object> result, Recording history, Level level, Budget budget) {
    Object verdict = result.get("verdict");
    if (result.get("transactions") instanceof Long count && count != history.committed()) {
      return rejected(
          "it is about "
              + count
              + " committed transactions, and the history has "
              + history.committed());
    } else if ("serializable".equals(verdict)) {
      return result.get("order") instanceof List<?> ids
          ? verifyOrder(ids, history, level)
          : rejected("it says serializable, but has no order");
    } else if ("not-serializable".equals(verdict)) {
      return result.get("core") instanceof List<?> core && !core.isEmpty()
          ? verifyCore(core, history, level, budget)
          : rejected("it says not serializable, but has no core");
    }
    return rejected(
        "its verdict is " + JsonTrees.write(verdict) + ", so there is nothing to verify");
  }

  private static SavedResult verifyOrder(List<?> ids, Recording history, Level level) {
    int[] order = new int[ids.size()];
    for (int i = 0; i < order.length; i++) {
      order[i] = history.find(String.valueOf(ids.get(i)));
      if (order[i] < 0) {
        return rejected(
            "its order holds " + ids.get(i) + ", which is no transaction of the history");
      }
    }
    return Replay.check(history, level, order)
        .map(fault -> rejected("its order is not serial: " + fault))
        .orElse(new SavedResult(true, "its order replays, so the history is serializable"));
  }

  private static SavedResult verifyCore(
      List<?> transactions, Recording history, Level level, Budget budget) {
    Recording core;
    try {
      String text =
          JsonTrees.write(
                  Map.of("initial", initialValues(read(JsonTrees.write(transactions)), history)))
              + JsonTrees.write(transactions);
      core = read(text);
    } catch (InvalidHistoryException e) {
      return rejected("its core is no history: " + e.getMessage());
    }
    Optional<String> fault = SubHistory.check(history, core);
    if (fault.isPresent()) {
      return rejected("its core is no true sub-history: " + fault.get());
    }
    SecondOpinion opinion = SecondOpinion.of(core, level, budget);
    return opinion.serializable()
        ? rejected("its core is serializable")
        : new SavedResult(
            true,
            "its core is a true sub-history and violates, by "
                + opinion.method()
                + ", so the history is not serializable");
  }

  /** A core's keys start as they do in the history, whatever the result claims. */
  private static List<List<Value>> initialValues(Recording core, Recording history) {
    return IntStream.range(0, core.keys().size())
        .mapToObj(core.keys()::get)
        .filter(key -> history.keys().find(key) >= 0)
        .map(key -> List.of(key, history.initialValue(history.keys().find(key))))
        .toList();
  }

  private static Recording read(String json) {
    return Recording.of(
        new HistoryReader()
            .withFormat(Format.JSONL)
            .read(new ByteArrayInputStream(json.getBytes(StandardCharsets.UTF_8)), "core"));
  }

  private static SavedResult rejected(String reason) {
    return new SavedResult(false, reason);
  }
}
