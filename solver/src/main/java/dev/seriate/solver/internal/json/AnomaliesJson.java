package dev.seriate.solver.internal.json;

import dev.seriate.solver.internal.ask.Census;
import dev.seriate.solver.internal.explain.Explanation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The kinds of violation that a census found, for a script. */
final class AnomaliesJson {
  private AnomaliesJson() {}

  /** Adds nothing if there was no census. */
  static void add(
      Map<String, @Nullable Object> result,
      List<Census.Kind> kinds,
      BiConsumer<Map<String, @Nullable Object>, Explanation> addExample) {
    List<Map<String, @Nullable Object>> objects = new ArrayList<>();
    for (Census.Kind kind : kinds) {
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      object.put("count", kind.count());
      addExample.accept(object, kind.example());
      objects.add(object);
    }
    if (!objects.isEmpty()) {
      result.put("anomalies", objects);
    }
  }
}
