package dev.seriate.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.testing.RandomHistories;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Soundness: whatever is accepted as an instance of a rule holds in every serial order. */
class RulesTest {
  private final Map<Rule.Kind, Integer> accepted = new EnumMap<>(Rule.Kind.class);
  private final Map<Rule.Kind, Integer> rejected = new EnumMap<>(Rule.Kind.class);
  private final Map<Rule.Kind, Integer> satisfied = new EnumMap<>(Rule.Kind.class);

  @ParameterizedTest
  @EnumSource(Level.class)
  void everySerialOrderSatisfiesEveryInstance(Level level) {
    for (long seed = 0; seed < 200; seed++) {
      Recording history = Recording.of(RandomHistories.any(seed, 4));
      List<IntList> orders = new ArrayList<>();
      collectOrders(history, level, new IntArrayList(), orders);
      Rules rules = new Rules(history, Isolation.SERIALIZABLE, level);
      for (Rule rule : candidates(history, new Random(seed))) {
        List<Fact> alternatives = alternatives(rules, rule);
        for (IntList order : alternatives == null ? List.<IntList>of() : orders) {
          if (alternatives.stream().noneMatch(fact -> holds(fact, history, order))) {
            throw new AssertionError(
                "seed " + seed + ": " + order + " breaks " + rule.kind() + alternatives);
          }
          satisfied.merge(rule.kind(), 1, Integer::sum);
        }
      }
    }
    for (Rule.Kind kind : EnumSet.range(Rule.Kind.SESSION, Rule.Kind.COUNT)) {
      boolean offered =
          kind == Rule.Kind.TIME
              ? level == Level.STRICT
              : kind != Rule.Kind.SESSION || level.includes(Level.SESSION);
      boolean leavesNothing =
          Set.of(Rule.Kind.MISREAD, Rule.Kind.REREAD, Rule.Kind.FORK, Rule.Kind.COUNT)
              .contains(kind);
      assertThat(rejected.getOrDefault(kind, 0)).as("%s rejected", kind).isGreaterThan(100);
      assertThat(accepted.containsKey(kind)).as("%s accepted", kind).isEqualTo(offered);
      assertThat(satisfied.containsKey(kind))
          .as("%s met an order", kind)
          .isEqualTo(offered && !leavesNothing);
    }
  }

  private List<Fact> alternatives(Rules rules, Rule rule) {
    try {
      List<Fact> alternatives = rules.alternatives(rule);
      accepted.merge(rule.kind(), 1, Integer::sum);
      return alternatives;
    } catch (Rejected e) {
      rejected.merge(rule.kind(), 1, Integer::sum);
      return null;
    }
  }

  /** Returns every instance of the right shape, and some of any shape with parts out of range. */
  private static List<Rule> candidates(Recording history, Random random) {
    List<Rule> all = new ArrayList<>();
    int[] reads = IntStream.range(0, history.opCount()).filter(history::isRead).toArray();
    for (int a = Fact.INITIAL; a < history.size(); a++) {
      for (int b = 0; b < history.size(); b++) {
        all.addAll(
            List.of(
                Rule.of(Rule.Kind.SESSION, a, b),
                Rule.of(Rule.Kind.TIME, a, b),
                Rule.of(Rule.Kind.CYCLE, a, b, random.nextInt(history.size()))));
        for (int read : reads) {
          all.add(Rule.on(Rule.Kind.V_RULE, read, a, b));
          all.add(Rule.on(Rule.Kind.LIST_ORDER, read, a, b));
        }
      }
      for (int read : reads) {
        all.addAll(
            List.of(
                Rule.on(Rule.Kind.C_RULE, read, a),
                Rule.on(Rule.Kind.SHOWN, read, a),
                Rule.on(Rule.Kind.MISSED, read, a)));
      }
    }
    for (int read : reads) {
      all.add(Rule.on(Rule.Kind.SOURCES, read));
      all.add(Rule.on(Rule.Kind.MISREAD, read));
      for (int other : reads) {
        all.add(new Rule(Rule.Kind.REREAD, new int[] {read, other}, new int[0]));
        all.add(new Rule(Rule.Kind.FORK, new int[] {read, other}, new int[0]));
        all.add(new Rule(Rule.Kind.COUNT, new int[] {read, other}, new int[0]));
      }
    }
    for (int i = 0; i < 5; i++) {
      for (Rule.Kind kind : Rule.Kind.values()) {
        all.add(
            new Rule(
                kind,
                random.ints(random.nextInt(3), -1, history.opCount() + 1).toArray(),
                random.ints(random.nextInt(4), -2, history.size() + 1).toArray()));
      }
    }
    return all;
  }

  /** Collects the serial orders, each followed by the unknown transactions that it leaves out. */
  private static void collectOrders(
      Recording history, Level level, IntList prefix, List<IntList> orders) {
    int[] rest =
        IntStream.range(0, history.size())
            .filter(t -> history.status(t) != Status.ABORTED && !prefix.contains(t))
            .toArray();
    if (Arrays.stream(rest).allMatch(t -> history.status(t) == Status.UNKNOWN)
        && Gate.checkWitness(
                history, Isolation.SERIALIZABLE, level, Witness.of(prefix.toIntArray()))
            .isEmpty()) {
      IntList order = new IntArrayList(prefix);
      order.addAll(IntList.of(rest));
      orders.add(order);
    }
    for (int t : rest) {
      prefix.add(t);
      collectOrders(history, level, prefix, orders);
      prefix.removeInt(prefix.size() - 1);
    }
  }

  private static boolean holds(Fact fact, Recording history, IntList order) {
    if (fact instanceof Fact.Before before) {
      return order.indexOf(before.first()) < order.indexOf(before.second());
    }
    Fact.From from = (Fact.From) fact;
    int source = Fact.INITIAL;
    for (int t : order.subList(0, order.indexOf(history.owner(from.read())))) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        source = !history.isRead(op) && history.key(op) == history.key(from.read()) ? t : source;
      }
    }
    return (source == from.source()) == from.holds();
  }
}
