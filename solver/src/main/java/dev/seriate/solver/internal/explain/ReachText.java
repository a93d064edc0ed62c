package dev.seriate.solver.internal.explain;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.solver.internal.core.Core;
import java.util.Optional;

/** Says which isolations a core itself rules out. */
final class ReachText {
  private ReachText() {}

  /** Returns any lines on what the core leaves out. */
  static String remarks(Core core) {
    Core severer = core.severer();
    return (core.closedInTime()
            ? "Other writes of the values read are left out: they began too late, or were overwritten too early.\n"
            : "")
        + (severer == null
            ? ""
            : "A longer violation, of "
                + severer.history().size()
                + " transactions, breaks "
                + name(severer.breaks())
                + " too; check for that to see it.\n");
  }

  static String of(Core core) {
    String broken = name(core.breaks());
    Optional<Isolation> allowed = core.allowedBy();
    if (allowed.isPresent()) {
      String name = name(allowed.get());
      return Character.toUpperCase(name.charAt(0))
          + name.substring(1)
          + " allows this core, but "
          + broken
          + " does not"
          + level(core)
          + ".";
    }
    return core.breaks() == Isolation.READ_COMMITTED
        ? "Even read committed does not allow this core" + level(core) + "."
        : "This core rules out "
            + broken
            + level(core)
            + "; weaker isolations were not decided for it.";
  }

  /**
   * The certificate fixes the level for its own isolation; a weaker one may need the level asked.
   */
  private static String level(Core core) {
    if (core.breaks() == core.isolation()) {
      return Anomaly.mark(core.needs());
    }
    return core.confirmed().question().level() == Level.SERIALIZABLE
        ? ""
        : ", at the level checked";
  }

  private static String name(Isolation isolation) {
    return switch (isolation) {
      case READ_COMMITTED -> "read committed";
      case MONOTONIC_ATOMIC_VIEW -> "monotonic atomic view";
      case READ_ATOMIC -> "read atomic";
      case CAUSAL -> "causal consistency";
      case PREFIX -> "prefix consistency";
      case SNAPSHOT -> "snapshot isolation";
      case SERIALIZABLE -> "serializability";
    };
  }
}
