package dev.seriate.solver.internal.proof;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.kernel.internal.Rules;
import dev.seriate.solver.internal.proof.Instances.Instance;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the argument about a small core that is easiest to read: a cycle if there is one, and
 * otherwise a split into cases that each end in a cycle.
 *
 * <p>An engine's own proof follows its search, and is often long. This starts afresh from the
 * kernel's rules: it {@link Deduction deduces} what it can, splits on the choice that closes the
 * most cases, and repeats in each case.
 */
public final class Prover {
  /**
   * The most transactions for which cases are tried, since each case repeats the cubic deduction.
   */
  private static final int MOST_NODES_TO_SPLIT = 40;

  /** The most transactions in an argument, whose deduction takes cubic time. */
  private static final int MOST_NODES = 300;

  /** The most cases in an argument. Nobody would read more. */
  private static final int MOST_CASES = 24;

  /** How many ways to split are compared at each place. */
  private static final int SPLITS_TRIED = 200;

  private final Instances instances;
  private final Budget budget;
  private final Tuning tuning;
  private final boolean maySplit;

  /** Whether sources are ruled out step by step, before any split. */
  private final boolean eliminates;

  private int cases;

  private Prover(Instances instances, int size, boolean eliminates, Budget budget) {
    this.eliminates = eliminates;
    this.instances = instances;
    this.budget = budget;
    tuning = budget.tuning();
    maySplit = size <= tuning.of(MOST_NODES_TO_SPLIT);
  }

  /** Returns the argument that an impossible read is. */
  public static Certificate.Argument ofDefect(Recording history, Defect defect) {
    Rule.Kind kind =
        switch (defect.kind()) {
          case INCOMPATIBLE_ORDER -> Rule.Kind.FORK;
          case DUPLICATE_ROW -> Rule.Kind.TWICE;
          default -> defect.isNonRepeatable(history) ? Rule.Kind.REREAD : Rule.Kind.MISREAD;
        };
    Rule rule =
        kind == Rule.Kind.MISREAD
            ? Rule.on(kind, defect.op())
            : new Rule(kind, new int[] {defect.op(), defect.otherOp()}, new int[0]);
    return new Certificate.Argument(List.of(), rule, new int[0], List.of());
  }

  /**
   * Returns an argument about a core without defects, or null if it would be too long.
   *
   * @param known a certificate, which says what to argue about if the core is large
   */
  public static Certificate.@Nullable Argument argue(
      Recording core, Level level, @Nullable Certificate known, Budget budget) {
    // Lists fix their version order, so a core of lists alone always has a cycle with no premises.
    boolean registers = hasRead(core, Recording.READ);
    Certificate.Argument argued = registers ? deduce(core, level, known, budget) : null;
    if (argued == null && hasRead(core, Recording.READ_LIST)) {
      BitSet suspects = known == null ? new BitSet() : Conflict.of(known).transactions();
      List<Inference> cycle = SeverestCycle.find(core, level, suspects, budget.tuning());
      argued = cycle == null ? null : Reasoning.cycle(cycle).numbered();
    }
    return argued != null || registers ? argued : deduce(core, level, known, budget);
  }

  private static boolean hasRead(Recording core, byte kind) {
    return IntStream.range(0, core.opCount()).anyMatch(op -> core.kind(op) == kind);
  }

  private static Certificate.@Nullable Argument deduce(
      Recording core, Level level, @Nullable Certificate known, Budget budget) {
    Tuning tuning = budget.tuning();
    Conflict scope =
        known == null || core.size() <= tuning.of(MOST_NODES_TO_SPLIT)
            ? everything(core)
            : Conflict.of(known);
    if (scope.transactions().cardinality() > tuning.of(MOST_NODES)) {
      return null;
    }
    Rules rules = new Rules(core, Isolation.SERIALIZABLE, level);
    for (int read : scope.reads().stream().toArray()) {
      scope.transactions().set(core.owner(read));
      if (rules.reads().isExternal(read)) {
        rules
            .reads()
            .sources(read)
            .intStream()
            .filter(t -> t >= 0)
            .forEach(scope.transactions()::set);
      }
    }
    int[] transactions = scope.transactions().stream().toArray();
    if (transactions.length > tuning.of(MOST_NODES) || transactions.length == 0) {
      return null;
    }
    Instances instances =
        new Instances(core, rules, level, transactions, scope.reads().stream().toArray());
    Certificate.Argument best =
        new Prover(instances, transactions.length, false, budget).argue(transactions);
    if (best != null && best.cases().isEmpty()) {
      return best;
    }
    if (!instances.choices.isEmpty() && transactions.length <= tuning.of(MOST_NODES_TO_SPLIT)) {
      best =
          shorter(
              best, new Prover(instances, transactions.length, true, budget).argue(transactions));
    }
    return best != null && known instanceof Certificate.Argument other && !Counting.isCount(other)
        ? shorter(best, other)
        : best;
  }

  private Certificate.@Nullable Argument argue(int[] transactions) {
    Reasoning reasoning = refute(new Deduction(transactions).with(instances.outright));
    return reasoning == null ? null : reasoning.numbered();
  }

  private static Certificate.@Nullable Argument shorter(
      Certificate.@Nullable Argument one, Certificate.@Nullable Argument other) {
    return one == null || (other != null && lines(other) < lines(one)) ? other : one;
  }

  /** Returns about how many lines an argument takes to tell. */
  private static int lines(Certificate.Argument argument) {
    return argument.steps().size()
        + 1
        + argument.cases().stream().mapToInt(branch -> 1 + lines(branch.argument())).sum();
  }

  private static Conflict everything(Recording core) {
    Conflict all = Conflict.empty();
    for (int t = 0; t < core.size(); t++) {
      all.transactions().set(t, core.status(t) != Status.ABORTED);
      for (int op = core.firstOp(t); op < core.firstOp(t + 1); op++) {
        all.reads().set(op, core.isRead(op) && core.binds(t, op));
      }
    }
    return all;
  }

  private @Nullable Reasoning refute(Deduction known) {
    List<Inference> cycle = known.saturate(budget);
    if (cycle != null) {
      return ++cases > tuning.of(MOST_CASES) ? null : Reasoning.cycle(cycle);
    }
    for (Instance choice : eliminates ? instances.choices : List.<Instance>of()) {
      List<Inference> denials = new ArrayList<>();
      List<Fact.From> left =
          known.source(choice.rule().read()) == null ? sourcesLeft(known, choice, denials) : null;
      if (left != null && left.isEmpty()) {
        return new Reasoning(choice.rule(), denials, Map.of());
      } else if (left != null && left.size() == 1) {
        Fact.From source = left.get(0);
        known.settle(choice, source, denials);
        return refute(known.with(instances.given(source.read(), source.source())));
      }
    }
    Instance split = maySplit ? bestSplit(known) : null;
    if (split == null) {
      return null;
    }
    Map<Fact, Reasoning> branches = new LinkedHashMap<>();
    for (Fact fact : cases(split)) {
      Reasoning reasoning = refute(branch(known, split, fact));
      if (reasoning == null) {
        return null;
      }
      branches.put(fact, reasoning);
    }
    Inference source = known.source(split.rule().read());
    return new Reasoning(split.rule(), source == null ? List.of() : List.of(source), branches);
  }

  private static List<Fact> cases(Instance split) {
    return split.alternatives().stream()
        .filter(fact -> !(fact instanceof Fact.From from) || from.holds())
        .toList();
  }

  private Deduction branch(Deduction known, Instance split, Fact fact) {
    Deduction next = known.assuming(fact, split.rule());
    return fact instanceof Fact.From from
        ? next.with(instances.given(from.read(), from.source()))
        : next;
  }

  /** Picks the split that leaves the fewest cases open. */
  private @Nullable Instance bestSplit(Deduction known) {
    Instance best = null;
    long least = Long.MAX_VALUE;
    int tried = 0;
    Stream<Instance> unchosen =
        instances.choices.stream().filter(choice -> known.source(choice.rule().read()) == null);
    for (Instance split : Stream.concat(unchosen, known.open().stream()).toList()) {
      long score = 0;
      for (Fact fact : cases(split)) {
        List<Inference> cycle = branch(known, split, fact).saturate(budget);
        score += cycle == null ? 1_000_000 : cycle.stream().mapToLong(Inference::cost).sum();
      }
      if (score < least) {
        least = score;
        best = split;
      }
      if (++tried == tuning.of(SPLITS_TRIED)) {
        break;
      }
    }
    return best;
  }

  /** Returns the sources that a read may still have, and adds a denial of each other. */
  private List<Fact.From> sourcesLeft(Deduction known, Instance choice, List<Inference> denials) {
    List<Fact.From> left = new ArrayList<>();
    for (Fact fact : choice.alternatives()) {
      Fact.From source = (Fact.From) fact;
      Inference denial = known.deny(source, instances.given(source.read(), source.source()));
      if (denial == null) {
        left.add(source);
      } else {
        denials.add(denial);
      }
    }
    return left;
  }
}
