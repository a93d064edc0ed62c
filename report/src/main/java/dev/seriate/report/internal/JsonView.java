package dev.seriate.report.internal;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Engine;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers for a script. */
public final class JsonView {
  private JsonView() {}

  /** Returns the fields that every object starts with. */
  public static Map<String, Object> start(String file, Level level) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("file", file);
    object.put("level", level.longName());
    return object;
  }

  public static Map<String, @Nullable Object> withoutHistory(
      String file,
      Isolation isolation,
      Level level,
      @Nullable Engine engine,
      String verdict,
      String message) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>(start(file, level));
    if (engine != null) {
      object.put("engine", engine.toString());
    }
    object.put("verdict", verdict);
    addValidity(object, isolation.toString());
    object.put("message", message);
    return object;
  }

  /** Adds the fields that every result has, to an object that has its verdict if there is one. */
  public static void addValidity(Map<String, @Nullable Object> object, String isolation) {
    Object verdict = object.get("verdict");
    object.put("isolation", isolation);
    object.put(
        "valid",
        holds(verdict)
            ? Boolean.TRUE
            : ("not-serializable".equals(verdict) || "violated".equals(verdict))
                ? Boolean.FALSE
                : null);
  }

  /**
   * Prints the library's object with the file and the warnings. It may be long, so is not copied.
   */
  public static void print(Report report, PrintWriter out) {
    String object = report.result().toJson();
    out.append("{\"file\":").append(JsonTrees.write(report.file())).append(',');
    out.write(object, 1, object.length() - 2);
    if (report.remark() != null) {
      out.append(",\"note\":").append(JsonTrees.write(report.remark()));
    }
    if (!report.warnings().isEmpty()) {
      out.append(",\"warnings\":").append(JsonTrees.write(report.warnings()));
    }
    out.append("}\n");
  }

  public static List<String> ids(Recording history, int[] transactions) {
    List<String> ids = new ArrayList<>(transactions.length);
    for (int t : transactions) {
      ids.add(history.id(t).toString());
    }
    return ids;
  }

  /** Returns whether a verdict says that its isolation holds. */
  public static boolean holds(@Nullable Object verdict) {
    return "serializable".equals(verdict) || "holds".equals(verdict);
  }
}
