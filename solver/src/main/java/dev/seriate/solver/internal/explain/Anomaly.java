package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.internal.core.Core;
import java.util.ArrayList;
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
  /** Names what a certificate shows, in a core without defects. */
  static Anomaly of(Core core) {
    Anomaly plain = new Anomaly("contradictory reads", null);
    if (core.isolation() != Isolation.SERIALIZABLE) {
      plain = WeakNames.of(core);
    } else if (core.certificate() instanceof Certificate.Argument argument) {
      List<Dependency> known = new ArrayList<>();
      Dependency.addSteps(argument, known);
      plain =
          argument.rule().kind() == Rule.Kind.CYCLE
              ? of(core.history(), Dependency.cited(argument.because(), known))
              : new Anomaly("cycle in every case", null);
    }
    return new Anomaly(plain.name + mark(core.needs()), plain.adya);
  }

  static String mark(Level needs) {
    return needs == Level.SESSION
        ? ", with session order"
        : needs == Level.STRICT ? ", with real-time order" : "";
  }

  static Anomaly of(Defect.Kind kind) {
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

  private static Anomaly of(Recording core, List<Dependency> cycle) {
    if (cycle.stream().anyMatch(Anomaly::arguesVersionOrder)) {
      // One reader saw part of each of two writers: skewed whichever of them came first.
      boolean skew =
          cycle.size() == 2
              && cycle.stream()
                  .allMatch(step -> step.precedesSource() && step.because().size() == 1)
              && core.owner(cycle.get(0).rule().read()) == core.owner(cycle.get(1).rule().read());
      return new Anomaly(skew ? "read skew" : "dependency cycle", null);
    }
    List<String> edges = cycle.stream().map(Dependency::label).toList();
    String shape = String.join(" ", edges);
    boolean oneKey =
        cycle.stream()
            .allMatch(step -> step.key(core) >= 0 && step.key(core) == cycle.get(0).key(core));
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

  static boolean arguesVersionOrder(Dependency step) {
    return step.precedesSource()
        || step.because().stream()
            .anyMatch(
                premise ->
                    premise.fact() instanceof Fact.Before
                        && (premise.rule().kind() == Rule.Kind.V_RULE
                            || premise.rule().kind() == Rule.Kind.MISSED));
  }

  /** Returns the name with its class, where that adds something. */
  public String title() {
    return adya == null || name.startsWith(adya) ? name : name + " (" + adya + ")";
  }
}
