package dev.seriate.solver.internal.proof;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.internal.proof.Instances.Instance;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is known in one case of an argument about a few transactions: the orderings so far, each
 * with its cheapest evidence.
 *
 * <p>It finds the cheapest path between each two transactions, applies V-rule wherever a path rules
 * out one side, and repeats until there is a cycle or nothing new. A step's cost stands for how
 * hard it is to read.
 */
final class Deduction {
  private static final int NONE = Integer.MAX_VALUE / 4;
  private static final int DEAREST = 100_000;

  private final int[] transactions;
  private final int size;

  /** The instances of V-rule that are not yet satisfied, and the sources assumed, by read. */
  private final List<Instance> open = new ArrayList<>();

  private final Int2ObjectMap<Inference> sources = new Int2ObjectOpenHashMap<>();
  private final @Nullable Inference[][] steps;

  /** The cheapest path between each two transactions: its cost and its second one. */
  private final int[][] costs;

  private final int[][] hops;

  /** Starts with nothing known about some transactions, given in ascending order. */
  Deduction(int[] transactions) {
    this.transactions = transactions;
    size = transactions.length;
    steps = new Inference[size][size];
    costs = new int[size][size];
    hops = new int[size][size];
  }

  /** Takes more instances. V-rule waits, so that a cycle without it is found first. */
  Deduction with(List<Instance> instances) {
    for (Instance instance : instances) {
      Rule.Kind kind = instance.rule().kind();
      if (kind == Rule.Kind.V_RULE || kind == Rule.Kind.MISSED) {
        open.add(instance);
      } else {
        add(Objects.requireNonNull(infer(instance, instance.alternatives().size() - 1)));
      }
    }
    return this;
  }

  /** Returns a copy in which one of a rule's alternatives holds. */
  Deduction assuming(Fact fact, Rule rule) {
    Deduction copy = new Deduction(transactions);
    Arrays.setAll(copy.steps, row -> steps[row].clone());
    copy.open.addAll(open);
    copy.sources.putAll(sources);
    Inference assumed = new Inference(fact, rule, List.of(), 1);
    if (fact instanceof Fact.From from) {
      copy.sources.put(from.read(), assumed);
    } else {
      copy.add(assumed);
    }
    return copy;
  }

  List<Instance> open() {
    return open;
  }

  /** Returns the source assumed for a read, if any. */
  @Nullable Inference source(int read) {
    return sources.get(read);
  }

  private int row(int t) {
    return Arrays.binarySearch(transactions, t);
  }

  private void add(Inference step) {
    Fact.Before order = (Fact.Before) step.fact();
    Inference known = steps[row(order.first())][row(order.second())];
    steps[row(order.first())][row(order.second())] =
        known == null || step.cost() < known.cost() ? step : known;
  }

  private boolean holds(Fact fact) {
    return fact instanceof Fact.Before order
        && costs[row(order.first())][row(order.second())] < NONE;
  }

  /** Applies V-rule until it closes a cycle, which it returns, or yields nothing new. */
  @Nullable List<Inference> saturate(Budget budget) {
    do {
      budget.check();
      findPaths();
      int best = 0;
      for (int row = 1; row < size; row++) {
        best = costs[row][row] < costs[best][best] ? row : best;
      }
      if (costs[best][best] < NONE) {
        return path(best, best);
      }
    } while (applyVRule());
    return null;
  }

  private boolean applyVRule() {
    open.removeIf(instance -> instance.alternatives().stream().anyMatch(this::holds));
    List<Inference> found = new ArrayList<>();
    for (Instance instance : open) {
      int last = instance.alternatives().size() - 1;
      Inference step = infer(instance, last);
      step = step == null ? infer(instance, last - 1) : step;
      if (step != null) {
        found.add(step);
      }
    }
    found.forEach(this::add);
    return !found.isEmpty();
  }

  /** Infers one of an instance's alternatives, if the others are ruled out. */
  private @Nullable Inference infer(Instance instance, int chosen) {
    List<Fact> alternatives = instance.alternatives();
    List<List<Inference>> because = new ArrayList<>();
    int cost = cost(instance.rule().kind(), chosen == alternatives.size() - 1);
    for (int i = 0; i < alternatives.size(); i++) {
      if (alternatives.get(i) instanceof Fact.From from) {
        because.add(List.of(Objects.requireNonNull(sources.get(from.read()))));
      } else if (i != chosen && alternatives.get(i) instanceof Fact.Before order) {
        if (!holds(order.negated())) {
          return null;
        }
        because.add(path(row(order.second()), row(order.first())));
        cost += costs[row(order.second())][row(order.first())];
      }
    }
    return new Inference(
        alternatives.get(chosen), instance.rule(), because, Math.min(DEAREST, cost));
  }

  /**
   * Putting a writer before the source costs the most: a cycle that rests on an inferred version
   * order fits no named anomaly.
   */
  private static int cost(Rule.Kind kind, boolean followsReader) {
    return switch (kind) {
      case C_RULE, SHOWN, LIST_ORDER -> 2;
      case V_RULE -> followsReader ? 3 : 20;
      default -> 3;
    };
  }

  /** Floyd and Warshall's method. */
  private void findPaths() {
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        Inference step = steps[a][b];
        costs[a][b] = step == null ? NONE : step.cost();
        hops[a][b] = b;
      }
    }
    for (int via = 0; via < size; via++) {
      for (int a = 0; a < size; a++) {
        for (int b = 0; b < size && costs[a][via] < NONE; b++) {
          if (costs[a][via] + costs[via][b] < costs[a][b]) {
            costs[a][b] = costs[a][via] + costs[via][b];
            hops[a][b] = hops[a][via];
          }
        }
      }
    }
  }

  private List<Inference> path(int from, int to) {
    List<Inference> path = new ArrayList<>();
    for (int at = from; at != to || path.isEmpty(); at = hops[at][to]) {
      path.add(Objects.requireNonNull(steps[at][hops[at][to]]));
    }
    return path;
  }

  /** Notes that a read has one source left, as some denials show. */
  void settle(Instance choice, Fact.From source, List<Inference> denials) {
    sources.put(
        source.read(),
        Inference.of(source, choice.rule(), denials.stream().map(List::of).toList()));
  }

  /** Returns the simplest step that denies a read a source, by one of that source's instances. */
  @Nullable Inference deny(Fact.From source, List<Instance> given) {
    Inference best = null;
    for (Instance instance : given) {
      List<Fact.Before> orders =
          instance.alternatives().stream()
              .filter(Fact.Before.class::isInstance)
              .map(fact -> ((Fact.Before) fact).negated())
              .toList();
      if (orders.stream().allMatch(this::holds)) {
        List<List<Inference>> because =
            orders.stream().map(order -> path(row(order.first()), row(order.second()))).toList();
        int cost = because.stream().flatMap(List::stream).mapToInt(Inference::cost).sum();
        // Of equals, the last writer tends to hide the most sources, so its steps are shared.
        if (best == null || cost <= best.cost()) {
          best = new Inference(source.negated(), instance.rule(), because, cost);
        }
      }
    }
    return best;
  }
}
