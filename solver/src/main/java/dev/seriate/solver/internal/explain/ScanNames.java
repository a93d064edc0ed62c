package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.history.Isolation;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.core.Cores;
import dev.seriate.solver.internal.proof.Part;
import java.util.stream.IntStream;

/** Names the anomalies that turn on a row which a scan did not return. */
final class ScanNames {
  static final String PHANTOM = "phantom";
  static final String MANY_PRECEDERS = "predicate-many-preceders";

  private ScanNames() {}

  /** Names a miss of a write, by a transaction that sees its writer through another read. */
  static String ofMiss(Recording core, int miss, int showing) {
    boolean byAnotherQuery =
        showing > miss
            && core.owner(showing) == core.owner(miss)
            && core.isScanned(showing)
            && !core.isMissed(showing)
            && !core.scans().of(showing).asked().equals(core.scans().of(miss).asked());
    return byAnotherQuery ? MANY_PRECEDERS : PHANTOM;
  }

  /** Tells G2 from G2-item, which must hold with the returned rows alone. */
  static Anomaly refined(Anomaly anomaly, Core core) {
    String item = Adya.G2_ITEM.text();
    if (!item.equals(anomaly.adya()) || !needsMisses(core)) {
      return anomaly;
    }
    String name = anomaly.name();
    return new Anomaly(
        name.equals(item) ? "G2" : name.equals("write skew") ? "predicate write skew" : name, "G2");
  }

  /** In doubt it does: G2 includes G2-item. */
  private static boolean needsMisses(Core core) {
    Recording history = core.history();
    if (IntStream.range(0, history.opCount()).noneMatch(history::isMissed)) {
      return false;
    }
    Recording items = Part.of(history, t -> true, op -> !history.isMissed(op)).history();
    try {
      return Cores.quicklyIn(
              items, Question.of(items, Isolation.SERIALIZABLE, core.needs()), Budget.unlimited())
          == null;
    } catch (LimitReached e) {
      return true;
    }
  }
}
