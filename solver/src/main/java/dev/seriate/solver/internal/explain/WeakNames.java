package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Reads;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.internal.core.Core;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Names a violation below serializable, by the strongest rule that its certificate uses. */
final class WeakNames {
  static final Anomaly NON_REPEATABLE = new Anomaly("non-repeatable read", "G-single");

  private final Core core;
  private final Recording history;
  private final List<Rule> rules = new ArrayList<>();

  private WeakNames(Core core) {
    this.core = core;
    history = core.history();
    collect(core.certificate());
  }

  static Anomaly of(Core core) {
    WeakNames names = new WeakNames(core);
    if (names.uses(Rule.Kind.CONFLICT, Rule.Kind.V_RULE, Rule.Kind.MISSED)) {
      return names.ofSnapshots();
    }
    return names.uses(Rule.Kind.SEEN) ? names.ofChains() : names.ofCycles();
  }

  private void collect(Certificate certificate) {
    if (certificate instanceof Certificate.Proof proof) {
      rules.addAll(proof.given());
    } else if (certificate instanceof Certificate.Argument argument) {
      argument.steps().forEach(step -> rules.add(step.rule()));
      rules.add(argument.rule());
      argument.cases().forEach(branch -> collect(branch.argument()));
    }
  }

  private Stream<Rule> rules(Rule.Kind... kinds) {
    List<Rule.Kind> wanted = List.of(kinds);
    return rules.stream().filter(rule -> wanted.contains(rule.kind()));
  }

  private boolean uses(Rule.Kind... kinds) {
    return rules(kinds).findAny().isPresent();
  }

  private boolean isOfOneKey() {
    return rules.stream()
            .flatMapToInt(rule -> Arrays.stream(rule.reads()))
            .map(history::key)
            .distinct()
            .count()
        == 1;
  }

  private Anomaly ofCycles() {
    if (uses(Rule.Kind.C_RULE, Rule.Kind.SHOWN)) {
      return new Anomaly("circular read", "G1c");
    } else if (!uses(Rule.Kind.LIST_ORDER)) {
      return new Anomaly(
          uses(Rule.Kind.TIME) ? "sessions contradict times" : "contradictory reads", null);
    }
    return isOfOneKey() && !uses(Rule.Kind.SESSION, Rule.Kind.TIME)
        ? Anomaly.of(Defect.Kind.INCOMPATIBLE_ORDER)
        : new Anomaly("dirty write", "G0");
  }

  private Anomaly ofChains() {
    List<Chain> chains = rules(Rule.Kind.SEEN).map(rule -> Chain.of(history, rule)).toList();
    // Under any version order some reader misses a writer that it must see, or there is worse.
    String adya = Adya.G_SINGLE.text();
    if (chains.stream().anyMatch(chain -> chain.links().size() > 1)) {
      return new Anomaly("causality violation", adya);
    } else if (chains.stream().anyMatch(chain -> showing(chain) < 0)) {
      return new Anomaly("missed write", adya);
    }
    List<Chain> late = chains.stream().filter(chain -> showing(chain) > chain.read()).toList();
    List<String> ofScans =
        (late.isEmpty() ? chains : late).stream().map(this::ofScan).distinct().toList();
    if (!ofScans.contains("")) {
      return new Anomaly(ofScans.size() == 1 ? ofScans.get(0) : ScanNames.PHANTOM, adya);
    } else if (late.isEmpty()) {
      return new Anomaly("vanished transaction", adya);
    }
    return late.stream().allMatch(this::rereads)
        ? NON_REPEATABLE
        : new Anomaly("fractured read", adya);
  }

  /** Returns the read by which a reader sees the writer directly, or -1 if it is by the level. */
  private static int showing(Chain chain) {
    Rule link = chain.links().get(0).rule();
    return link.reads().length == 0 ? -1 : link.read();
  }

  /** Names a chain that misses a row, or in which one goes; the name of any other is empty. */
  private String ofScan(Chain chain) {
    int showing = showing(chain);

    if (history.isMissed(chain.read())) {
      return ScanNames.ofMiss(history, chain.read(), showing);
    }
    return history.key(showing) == history.key(chain.read()) && history.isMissed(showing)
        ? ScanNames.PHANTOM
        : "";
  }

  private boolean rereads(Chain chain) {
    return history.key(showing(chain)) == history.key(chain.read())
        && history.value(showing(chain)) != history.value(chain.read());
  }

  private Anomaly ofSnapshots() {
    int misses = antiDependencies();
    String adya = (misses == 1 ? Adya.G_SINGLE : Adya.forbiddenBy(core.isolation())).text();
    // Without a witness one step down, a plainer anomaly may hide behind these rules.
    boolean first = core.breaksIsWeakest() && core.breaks() == core.isolation();
    if (uses(Rule.Kind.CONFLICT)) {
      Reads reads = new Reads(history);
      boolean updates =
          rules(Rule.Kind.V_RULE, Rule.Kind.MISSED)
              .anyMatch(rule -> reads.writes(history.owner(rule.read()), history.key(rule.read())));
      if (updates && isOfOneKey()) {
        return new Anomaly("lost update", "G-single");
      }
      return new Anomaly(misses > 1 ? "G-nonadjacent" : "write conflict", adya);
    }
    long readers =
        rules(Rule.Kind.V_RULE, Rule.Kind.MISSED)
            .mapToInt(rule -> history.owner(rule.read()))
            .distinct()
            .count();
    if (misses > 1 || (misses == 0 && first && readers > 1)) {
      return new Anomaly("long fork", adya);
    }
    return new Anomaly("inconsistent snapshot", adya);
  }

  /**
   * Counts the rw edges if the argument is one cycle of fixed dependencies, with no two of them
   * adjacent. Otherwise returns 0.
   */
  private int antiDependencies() {
    if (!(core.certificate() instanceof Certificate.Argument argument)
        || argument.rule().kind() != Rule.Kind.CYCLE) {
      return 0;
    }
    List<Dependency> known = new ArrayList<>();
    Dependency.addSteps(argument, known);
    Deque<Dependency> open = new ArrayDeque<>(Dependency.cited(argument.because(), known));
    Set<Dependency> met = Collections.newSetFromMap(new IdentityHashMap<>());
    Map<Integer, Dependency> leaving = new HashMap<>();
    while (!open.isEmpty()) {
      Dependency step = open.pop();
      if (!met.add(step) || step.goesWithoutSaying()) {
        continue;
      }
      if (step.rule().kind() == Rule.Kind.CONFLICT) {
        open.addAll(step.because());
      } else if (Anomaly.arguesVersionOrder(step)
          || step.because().stream()
              .anyMatch(premise -> premise.rule().kind() == Rule.Kind.CONFLICT)
          || leaving.put(Fact.owner(step.first()), step) != null) {
        return 0;
      }
    }
    return antiDependencies(leaving);
  }

  private static int antiDependencies(Map<Integer, Dependency> leaving) {
    int start = Collections.min(leaving.keySet());
    int at = start;
    int count = 0;
    for (int left = leaving.size(); left > 0; left--) {
      Dependency step = Objects.requireNonNull(leaving.get(at));
      at = Fact.owner(step.second());
      Dependency next = leaving.get(at);
      boolean miss = step.label().equals("rw");
      if (next == null || (at == start) != (left == 1) || (miss && next.label().equals("rw"))) {
        return 0;
      }
      count += miss ? 1 : 0;
    }
    return count;
  }
}
