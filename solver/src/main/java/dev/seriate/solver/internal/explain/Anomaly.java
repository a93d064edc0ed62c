package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A violation's usual name, as far as its evidence fixes one.
 *
 * @param name such as "write skew" or "G1c", with a mark if it needs session or real-time order
 * @param adya its class in Adya's terms, unless that depends on a version order left open
 */
public record Anomaly(String name, @Nullable String adya) {
  static Anomaly of(NormalForm form, Argument argument, Level needs) {
    Anomaly plain =
        argument instanceof Argument.Misread misread
            ? of(misread.defect().kind())
            : argument instanceof Argument.Cycle cycle
                ? of(form, cycle.steps())
                : new Anomaly(
                    argument instanceof Argument.Instances
                        ? "contradictory reads"
                        : "cycle in every case",
                    null);
    String mark =
        needs == Level.SESSION
            ? ", with session order"
            : needs == Level.STRICT ? ", with real-time order" : "";
    return new Anomaly(plain.name + mark, plain.adya);
  }

  private static Anomaly of(Defect.Kind kind) {
    return switch (kind) {
      case INTERNAL, FUTURE -> new Anomaly("internal inconsistency", null);
      case UNWRITTEN -> new Anomaly("read of an unwritten value", null);
      case ABORTED -> new Anomaly("aborted read", "G1a");
      case INTERMEDIATE -> new Anomaly("intermediate read", "G1b");
      case DUPLICATE_ELEMENT -> new Anomaly("duplicate element", null);
      case TORN_APPENDS -> new Anomaly("torn appends", null);
      case LOST_INITIAL, INCOMPATIBLE_ORDER -> new Anomaly("incompatible order", null);
    };
  }

  private static Anomaly of(NormalForm form, List<Step> cycle) {
    if (cycle.stream().anyMatch(Anomaly::arguesVersionOrder)) {
      // One reader saw part of each of two writers: skewed whichever of them came first.
      boolean skew =
          cycle.size() == 2
              && cycle.stream()
                  .allMatch(
                      step -> step.kind() == Step.Kind.OVERWRITTEN && step.because().size() == 1)
              && form.reader(cycle.get(0).read()) == form.reader(cycle.get(1).read());
      return new Anomaly(skew ? "read skew" : "dependency cycle", null);
    }
    List<String> edges = cycle.stream().map(step -> label(form, step)).toList();
    String shape = String.join(" ", edges);
    boolean oneKey =
        cycle.stream()
            .allMatch(
                step ->
                    step.read() >= 0
                        && form.readKey(step.read()) == form.readKey(cycle.get(0).read()));
    int antiDependencies = Collections.frequency(edges, "rw");
    String adya =
        antiDependencies > 1
            ? "G2-item"
            : antiDependencies == 1
                ? "G-single"
                : edges.contains("wr") ? "G1c" : edges.contains("ww") ? "G0" : null;
    if (oneKey && shape.equals("rw rw")) {
      // Whichever of the two versions is the later, one of the edges is also a ww.
      return new Anomaly("lost update", "G-single");
    }
    String name =
        switch (shape) {
          case "rw rw" -> "write skew";
          case "wr rw", "rw wr" -> oneKey ? adya : "read skew";
          case "ww rw", "rw ww" -> oneKey ? "lost update" : adya;
          case "wr rw wr rw", "rw wr rw wr" -> "long fork";
          default -> adya;
        };
    return new Anomaly(name == null ? "sessions contradict times" : name, adya);
  }

  private static boolean arguesVersionOrder(Step step) {
    return step.kind() == Step.Kind.OVERWRITTEN
        || step.because().stream()
            .anyMatch(
                premise -> !premise.because().isEmpty() || premise.kind() == Step.Kind.OVERWRITER);
  }

  /** Returns the kind of dependency that a step is, in Adya's terms. */
  static String label(NormalForm form, Step step) {
    return switch (step.kind()) {
      case SESSION -> "session";
      case TIME -> "time";
      case SOURCE -> form.isImplied(step.read()) ? "ww" : "wr";
      case OVERWRITER -> form.isImplied(step.read()) ? "ww" : "rw";
      case OVERWRITTEN -> "ww";
      case ASSUMED -> step.to() == step.source() || form.isImplied(step.read()) ? "ww" : "rw";
    };
  }

  /** Returns the name with its class, where that adds something. */
  public String title() {
    return adya == null || name.startsWith(adya) ? name : name + " (" + adya + ")";
  }
}
