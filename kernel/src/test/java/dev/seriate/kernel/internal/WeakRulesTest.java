package dev.seriate.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.testing.ScanHistories;
import dev.seriate.testing.WeakHistories;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Soundness below serializable: every witness satisfies whatever is accepted as an instance. */
class WeakRulesTest {
  private final Set<Rule.Kind> satisfied = EnumSet.noneOf(Rule.Kind.class);

  @ParameterizedTest
  @EnumSource(value = Isolation.class, names = "SERIALIZABLE", mode = EnumSource.Mode.EXCLUDE)
  void everyWitnessSatisfiesEveryInstance(Isolation isolation) {
    for (long seed = 0; seed < 200; seed++) {
      Recording history =
          Recording.of(seed % 4 == 0 ? ScanHistories.any(seed, 4) : WeakHistories.any(seed, 5));
      Level level = Level.values()[(int) (seed % 3)];
      Random random = new Random(seed);
      Rules rules = new Rules(history, isolation, level);
      int[] order =
          IntStream.range(0, history.size())
              .filter(t -> history.status(t) != Status.ABORTED)
              .toArray();
      Witness witness = new Witness(order, new Int2IntOpenHashMap());
      for (int op = 0; op < history.opCount(); op++) {
        int[] sources =
            rules.reads().isExternal(op) ? rules.reads().sources(op).toIntArray() : new int[0];
        if (sources.length > 0) {
          witness.sources().put(op, sources[random.nextInt(sources.length)]);
        }
      }
      if (Gate.checkWitness(history, isolation, level, witness).isEmpty()) {
        for (int draw = 0; draw < 300; draw++) {
          check(
              rules,
              draw(history, witness, random),
              fact -> holds(fact, history, isolation, level, witness),
              seed);
        }
      }
    }
    assertThat(satisfied.contains(Rule.Kind.SEEN)).isEqualTo(isolation != Isolation.READ_COMMITTED);
    assertThat(
            satisfied.containsAll(Set.of(Rule.Kind.V_RULE, Rule.Kind.MISSED, Rule.Kind.SNAPSHOT)))
        .isEqualTo(isolation.includes(Isolation.PREFIX));
    assertThat(satisfied.contains(Rule.Kind.CONFLICT)).isEqualTo(isolation == Isolation.SNAPSHOT);
  }

  private void check(Rules rules, Rule rule, Predicate<Fact> holds, long seed) {
    try {
      assertThat(rules.alternatives(rule).stream().anyMatch(holds))
          .as("seed %d, %s", seed, rule.kind())
          .isTrue();
      satisfied.add(rule.kind());
    } catch (Rejected e) {
      assertThat(e.fault().kind()).isSameAs(Fault.Kind.CERTIFICATE);
    }
  }

  private static Rule draw(Recording history, Witness witness, Random random) {
    Rule.Kind kind =
        random.nextBoolean()
            ? Rule.Kind.SEEN
            : Rule.Kind.values()[random.nextInt(Rule.Kind.values().length)];
    boolean ofPoints = Set.of(Rule.Kind.SESSION, Rule.Kind.TIME, Rule.Kind.CYCLE).contains(kind);
    int[] reads =
        random
            .ints(
                ofPoints || kind == Rule.Kind.SNAPSHOT ? 0 : 1 + random.nextInt(2),
                0,
                history.opCount())
            .toArray();
    int[] of =
        random
            .ints(
                kind == Rule.Kind.SEEN ? 3 + random.nextInt(2) : random.nextInt(3),
                ofPoints ? -1 - history.size() : -1,
                history.size())
            .toArray();
    if (kind == Rule.Kind.SEEN) {
      of[of.length - 1] = history.owner(reads[0]);
      // Chance alone seldom finds a source and a second read of the same reader.
      of[0] = random.nextBoolean() ? witness.sources().getOrDefault(reads[0], Fact.INITIAL) : of[0];
      if (reads.length > 1 && random.nextBoolean()) {
        reads[1] = Math.max(0, reads[0] - 1);
        of[1] = witness.sources().getOrDefault(reads[1], of[1]);
      }
    }
    return new Rule(kind, reads, of);
  }

  private static boolean holds(
      Fact fact, Recording history, Isolation isolation, Level level, Witness witness) {
    if (fact instanceof Fact.From from) {
      return (witness.sources().get(from.read()) == from.source()) == from.holds();
    }
    Fact.Before order = (Fact.Before) fact;
    return place(order.first(), history, isolation, level, witness)
        < place(order.second(), history, isolation, level, witness);
  }

  /** The order is the listing. A snapshot stands just after the latest that must be seen. */
  private static double place(
      int point, Recording history, Isolation isolation, Level level, Witness witness) {
    if (point >= Fact.INITIAL) {
      return point;
    }
    int t = Fact.owner(point);
    Reads reads = new Reads(history);
    int latest = -1;
    for (int u = 0; u < t; u++) {
      boolean seen =
          history.status(u) == Status.COMMITTED
              && ((level != Level.SERIALIZABLE && history.session(u) == history.session(t))
                  || (level == Level.STRICT && history.end(u) < history.start(t)));
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        seen |= witness.sources().getOrDefault(op, -1) == u;
        seen |= history.kind(op) == Recording.READ_LIST && reads.place(op, u) >= 0;
        seen |=
            isolation == Isolation.SNAPSHOT
                && !history.isRead(op)
                && reads.writes(u, history.key(op));
      }
      latest = seen ? u : latest;
    }
    return latest + (t + 1) / 100.0;
  }
}
