package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Reads;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.internal.core.Core;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Names a violation of serializability, such as write skew or G-single.
 *
 * <p>An argument may have several {@link CaseCycles cycles}, and which of them happened depends on
 * a version order that the history does not show. So the violation gets the mildest of their
 * classes: the history has that, or a worse one, under every version order.
 */
final class CycleNames {
  private record Named(String name, Adya adya) {
    Named(Adya adya) {
      this(adya.text(), adya);
    }
  }

  private static final String STALE_READ = "stale read";
  private static final Named LOST_UPDATE = new Named("lost update", Adya.G_SINGLE);

  private final Recording whole;
  private final Core core;
  private final Recording history;
  private final Reads reads;

  CycleNames(Recording whole, Core core) {
    this.whole = whole;
    this.core = core;
    history = core.history();
    reads = new Reads(history);
  }

  Anomaly anomaly() {
    Named named = new Named(Adya.G2_ITEM);
    if (core.certificate() instanceof Certificate.Argument argument) {
      List<List<Dependency>> cycles = CaseCycles.of(core, argument);
      List<Dependency> last = cycles.get(cycles.size() - 1);
      if (cycles.size() == 1 && last.stream().allMatch(step -> step.key(history) < 0)) {
        return new Anomaly("sessions contradict times", null);
      } else if (isOfOneKey(last)
          && last.stream().allMatch(step -> step.rule().kind() == Rule.Kind.LIST_ORDER)) {
        return Anomaly.of(Defect.Kind.INCOMPATIBLE_ORDER);
      }
      named =
          mildest(
              cycles.stream().map(this::name).toList(), argument.rule().kind() == Rule.Kind.CYCLE);
      if (cycles.size() == 1) {
        return new Anomaly(named.name(), named.adya().text());
      }
    }
    Adya reached = Adya.forbiddenBy(core.breaks());
    if (named.adya().isMilderThan(reached) && reachIsOfTheLevelNeeded()) {
      named = new Named(reached);
    }
    return new Anomaly(named.name(), named.adya().text());
  }

  /**
   * The reach is at the level asked for, whose order may rule out more than the argument's does.
   */
  private boolean reachIsOfTheLevelNeeded() {
    int[] all = IntStream.range(0, history.size()).toArray();
    long firstEnd = Arrays.stream(all).mapToLong(history::end).min().orElseThrow();
    boolean times = Arrays.stream(all).anyMatch(t -> firstEnd < history.start(t));
    boolean sessions =
        Arrays.stream(all).filter(t -> history.session(t) >= 0).count() > history.sessions().size();
    return core.needs() == Level.STRICT || (!times && (core.needs() == Level.SESSION || !sessions));
  }

  /**
   * A common name needs the concluding cycle to have it, or else every one of the mildest class.
   */
  private static Named mildest(List<Named> cycles, boolean concludes) {
    Adya adya = Collections.max(cycles.stream().map(Named::adya).toList());
    Named last = cycles.get(cycles.size() - 1);
    if (concludes && last.adya() == adya) {
      return last;
    }
    List<Named> mildest = cycles.stream().filter(cycle -> cycle.adya() == adya).toList();
    // A stale read is how the level dismisses an old source; the anomaly is in the other cases.
    List<String> names = mildest.stream().map(Named::name).distinct().toList();
    List<String> telling =
        names.size() == 1
            ? names
            : names.stream().filter(name -> !name.equals(STALE_READ)).toList();
    return telling.size() == 1 ? new Named(telling.get(0), adya) : new Named(adya);
  }

  private Named name(List<Dependency> steps) {
    if (steps.stream().anyMatch(step -> step.rule().kind() == Rule.Kind.CYCLE)) {
      // An ordering by transitivity may stand for any edges.
      return new Named(Adya.G2_ITEM);
    }
    List<String> edges = steps.stream().map(Dependency::label).toList();
    Adya adya = Adya.of(edges);
    if (adya.isMilderThan(Adya.G_SINGLE)) {
      // A reader that writes what it missed is the earlier writer of the two, or loses an update.
      Adya asWriters =
          Adya.of(steps.stream().map(step -> updates(step) ? "ww" : step.label()).toList());
      adya = asWriters.isMilderThan(Adya.G_SINGLE) ? asWriters : Adya.G_SINGLE;
    }
    return switch (adya) {
      case G0 -> new Named(isByTheLevel(edges) ? adya.text() : "dirty write", adya);
      case G1C -> new Named(isByTheLevel(edges) ? adya.text() : "circular read", adya);
      case G_SINGLE -> ofOneMiss(steps, edges);
      case G_NONADJACENT ->
          new Named(is(edges, "wr", "rw", "wr", "rw") ? "long fork" : adya.text(), adya);
      case G2_ITEM -> ofAdjacentMisses(steps, edges);
    };
  }

  private Named ofOneMiss(List<Dependency> steps, List<String> edges) {
    if (isOfOneKey(steps) && steps.stream().anyMatch(this::updates)) {
      return LOST_UPDATE;
    }
    String name = Adya.G_SINGLE.text();
    if (is(edges, "rw", "wr") && !isOfOneKey(steps)) {
      name = "read skew";
    } else if (Collections.frequency(edges, "rw") == 1
        && !edges.contains("ww")
        && !isOfOneKey(steps)) {
      name =
          !edges.contains("wr")
              ? STALE_READ
              : edges.contains("time") ? name : "causality violation";
    }
    if (Collections.frequency(edges, "rw") == 1 && !name.equals(STALE_READ)) {
      int at = edges.indexOf("rw");
      int read = steps.get(at).rule().read();
      Dependency into = steps.get(Math.floorMod(at - 1, steps.size()));
      if (history.isMissed(read)) {
        name =
            into.label().equals("wr")
                ? ScanNames.ofMiss(history, read, into.rule().read())
                : ScanNames.PHANTOM;
      }
    }
    return new Named(name, Adya.G_SINGLE);
  }

  private Named ofAdjacentMisses(List<Dependency> steps, List<String> edges) {
    if (edges.stream().allMatch("rw"::equals)) {
      return new Named("write skew", Adya.G2_ITEM);
    }
    return is(edges, "wr", "rw", "rw") && onlyReads(steps.get(edges.indexOf("wr")).second())
        ? new Named("read-only anomaly", Adya.G2_ITEM)
        : new Named(Adya.G2_ITEM);
  }

  /** Asks the whole history, since a core leaves out the writes that play no part. */
  private boolean onlyReads(int t) {
    int inWhole =
        IntStream.range(0, whole.size())
            .filter(other -> whole.id(other).equals(history.id(t)))
            .findFirst()
            .orElseThrow();
    return IntStream.range(whole.firstOp(inWhole), whole.firstOp(inWhole + 1))
        .allMatch(whole::isRead);
  }

  private boolean updates(Dependency step) {
    return step.label().equals("rw") && reads.writes(step.first(), step.key(history));
  }

  private boolean isOfOneKey(List<Dependency> steps) {
    int key = steps.get(0).key(history);
    return key >= 0 && steps.stream().allMatch(step -> step.key(history) == key);
  }

  private static boolean isByTheLevel(List<String> edges) {
    return edges.contains("session") || edges.contains("time");
  }

  /** Returns whether a cycle has a shape, from whichever of its edges it is read. */
  private static boolean is(List<String> edges, String... shape) {
    return edges.size() == shape.length
        && Collections.indexOfSubList(
                Stream.concat(edges.stream(), edges.stream()).toList(), List.of(shape))
            >= 0;
  }
}
