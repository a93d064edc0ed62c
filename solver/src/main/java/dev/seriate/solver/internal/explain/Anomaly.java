package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.internal.core.Core;
import org.jspecify.annotations.Nullable;

/**
 * A violation's usual name, as far as its evidence fixes one.
 *
 * @param name such as "write skew" or "G1c", with a mark if it needs session or real-time order
 * @param adya its class in Adya's terms, which it has, or a worse one, under every version order
 * @param gist what happened to a register, a mutex or a set, on one line; or else empty
 */
public record Anomaly(String name, @Nullable String adya, String gist) {
  public Anomaly(String name, @Nullable String adya) {
    this(name, adya, "");
  }

  /** Names what a certificate shows, in a core without defects. */
  static Anomaly of(Recording whole, Core core) {
    Anomaly plain =
        core.isolation() == Isolation.SERIALIZABLE
            ? ScanNames.refined(new CycleNames(whole, core).anomaly(), core)
            : WeakNames.of(core);
    return new Anomaly(plain.name + mark(core.needs()), plain.adya);
  }

  /** Names a read of a core that no order explains. */
  static Anomaly of(Recording core, Defect defect) {
    return DefectNames.of(core, defect);
  }

  static String mark(Level needs) {
    return needs == Level.SESSION
        ? ", with session order"
        : needs == Level.STRICT ? ", with real-time order" : "";
  }

  static Anomaly of(Defect.Kind kind) {
    return switch (kind) {
      case INTERNAL -> new Anomaly("internal inconsistency", null);
      case FUTURE -> new Anomaly("future read", null);
      case UNWRITTEN -> new Anomaly("read of an unwritten value", null);
      case ABORTED -> new Anomaly("aborted read", "G1a");
      case INTERMEDIATE -> new Anomaly("intermediate read", "G1b");
      case DUPLICATE_ELEMENT -> new Anomaly("duplicate element", null);
      case STRAY_ROW -> new Anomaly("non-matching row", null);
      case DUPLICATE_ROW -> new Anomaly("duplicate row", null);
      case TORN_APPENDS -> new Anomaly("torn appends", null);
      case LOST_INITIAL, INCOMPATIBLE_ORDER -> new Anomaly("incompatible order", null);
    };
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
    String also = name.startsWith(ScanNames.MANY_PRECEDERS) ? "PMP, " : "";
    return adya == null || name.startsWith(adya) ? name : name + " (" + also + adya + ")";
  }
}
