package dev.seriate.solver.internal.search;

import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Engine;
import dev.seriate.solver.internal.proof.Counting;
import dev.seriate.solver.internal.search.formula.SatEngine;
import dev.seriate.solver.internal.search.formula.Z3Engine;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.width.WidthEngine;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The one list of ways to decide, for every isolation and engine, in the order of their turns.
 *
 * <p>An entry stays only while some history of the ablation suite needs it.
 */
public final class Portfolio {
  /**
   * A line of the list.
   *
   * @param engines those that use it
   * @param refutes whether its refutations count; those of a guess prove nothing
   * @param applies asked before each turn of a later entry, until it holds, so it must be cheap
   */
  record Entry(
      String name,
      Set<Engine> engines,
      boolean refutes,
      Predicate<Problem> applies,
      Function<Problem, Strategy> create) {}

  private static final Set<Engine> ANY = EnumSet.allOf(Engine.class);
  private static final Set<Engine> OWN = EnumSet.of(Engine.AUTO, Engine.LAZY);
  private static final Set<Engine> AUTO = EnumSet.of(Engine.AUTO);

  /** Rounds of pruning times transactions, in a quick look for a violation. */
  private static final int QUICK_WORK = 30_000;

  private static final Entry OPEN_SWAPS =
      decides("open swaps", ANY, p -> p.history().hasOpenSwaps(), OpenSwaps::decide);

  private static final List<Entry> ALL =
      List.of(
          // Most histories are valid, and for most of those a guessed serial order is all the work.
          guesses("as listed", OWN, Shortcuts::apply, Shortcuts::asListed),
          guesses("lists in turn", OWN, Shortcuts::apply, Shortcuts::listsInTurn),
          guesses("merged sessions", OWN, Shortcuts::apply, Shortcuts::mergedSessions),
          // Reductions to another question, which this same list then decides.
          decides(
              "impossible reads", ANY, Reductions::hasImpossibleRead, Reductions::impossibleRead),
          goesOn("registers", AUTO, ByRegister::applies, ByRegister::new),
          OPEN_SWAPS,
          guesses("lists read early", OWN, StuckLists::mayReadEarly, StuckLists::readingEarly),
          guesses(
              "serializable first",
              AUTO,
              Reductions::serializableHelps,
              Reductions::serializableFirst),
          decides("lost updates", ANY, Reductions::mayCountLostUpdates, Reductions::lostUpdates),
          decides("split", ANY, p -> p.question().demandsSnapshots(), Reductions::split),
          goesOn("rows first", ANY, Problem::lacksMisses, RowsFirst::new),
          // Up to causal.
          decides("one graph", ANY, Problem::isWeak, p -> p.weak().byGraph()),
          decides("scheduled sources", ANY, Problem::isWeak, p -> p.weak().bySchedule()),
          decides("nearly serial sources", ANY, NearlySerial::applies, NearlySerial::guide),
          goesOn("source clauses", ANY, Problem::isWeak, p -> p.weak()::byClauses),
          // Serializability, by the engines that a user may name.
          decides(
              "width engine",
              EnumSet.of(Engine.WIDTH),
              Problem::isSerial,
              p -> new WidthEngine().decide(p.task())),
          decides(
              "sat engine",
              EnumSet.of(Engine.SAT),
              Problem::isSerial,
              p -> new SatEngine().decide(p.task())),
          decides(
              "z3 engine",
              EnumSet.of(Engine.Z3),
              Problem::isSerial,
              p -> new Z3Engine().decide(p.task())),
          // Serializability, by default.
          decides(
              "strict level first",
              OWN,
              serial(p -> StrongerLevel.helps(p, Level.STRICT)),
              p -> StrongerLevel.decide(p, Level.STRICT)),
          decides(
              "session level first",
              OWN,
              serial(p -> StrongerLevel.helps(p, Level.SESSION)),
              p -> StrongerLevel.decide(p, Level.SESSION)),
          decides("stuck lists", OWN, serial(StuckLists::applies), StuckLists::decide),
          decides("forced order", OWN, Problem::isSerial, Problem::force),
          guesses("waiting", OWN, serial(Scheduling::fewBlindWrites), Scheduling::byWaiting),
          new Entry(
              "near the listing",
              OWN,
              false,
              serial(NearEstimate::suitsListing),
              NearEstimate::ofListing),
          goesOn(
              "counting",
              OWN,
              serial(p -> p.prunes() && p.form().hasAmbiguousReads()),
              p -> effort -> Reductions.of(Counting.refute(p.form(), effort / 4))),
          guesses(
              "aligned sessions", OWN, serial(AlignedSessions::applies), AlignedSessions::align),
          new Entry(
              "even pace",
              OWN,
              false,
              serial(NearEstimate::suitsEvenPace),
              NearEstimate::ofEvenPace),
          goesOn(
              "unambiguous reads", OWN, serial(UnambiguousReads::applies), UnambiguousReads::new),
          decides("pruning", OWN, serial(Problem::prunes), Problem::prune),
          guesses(
              "nearly at a stronger level",
              OWN,
              serial(StrongerLevel::anyHelps),
              Scheduling::nearlyAtStrongerLevel),
          guesses("scheduling", OWN, Problem::isSerial, Scheduling::greedily),
          goesOn("short cycles", OWN, serial(ShortCycles::applies), ShortCycles::new),
          goesOn("moves", OWN, serial(Moves::applies), Moves::new),
          goesOn("few sessions", AUTO, serial(ByWidth::hasFewSessions), ByWidth::new),
          goesOn("beam", AUTO, serial(ByBeam::applies), ByBeam::new),
          goesOn("clauses", OWN, Problem::isSerial, ByClauses::new));

  public static final Portfolio AUTOMATIC = of(Engine.AUTO);

  /** Each of its refutations comes with a certificate, unless a read is impossible by itself. */
  public static final Portfolio LAZY = of(Engine.LAZY);

  /** The entries that need no search. They find most violations, in nearly linear time. */
  public static final Portfolio QUICK =
      LAZY.only(
              "impossible reads",
              "open swaps",
              "lists read early",
              "lost updates",
              "split",
              "rows first",
              "one graph",
              "stuck lists")
          .then(
              decides(
                  "quick pruning",
                  OWN,
                  serial(p -> !StuckLists.applies(p)),
                  Portfolio::pruneQuickly));

  private final Engine engine;
  private final List<Entry> entries;

  Portfolio(Engine engine, List<Entry> entries) {
    this.engine = engine;
    this.entries = entries;
  }

  /** Returns the entries that an engine uses. */
  public static Portfolio of(Engine engine) {
    List<Entry> entries = new ArrayList<>();
    for (Entry entry : ALL) {
      if (entry.engines.contains(engine)) {
        entries.add(entry);
      }
    }
    return new Portfolio(engine, entries);
  }

  /** Returns the names of the default engine's entries. */
  public static List<String> entries() {
    return AUTOMATIC.entries.stream().map(Entry::name).toList();
  }

  public Engine engine() {
    return engine;
  }

  /** The entries after the one for open swaps would take such a swap for a plain write. */
  List<Entry> list(Recording history) {
    return history.hasOpenSwaps() ? entries.subList(0, 1 + entries.indexOf(OPEN_SWAPS)) : entries;
  }

  Portfolio only(String... names) {
    List<Entry> kept = new ArrayList<>(entries);
    kept.removeIf(entry -> !List.of(names).contains(entry.name));
    return new Portfolio(engine, kept);
  }

  Portfolio then(Entry last) {
    List<Entry> more = new ArrayList<>(entries);
    more.add(last);
    return new Portfolio(engine, more);
  }

  private static Outcome pruneQuickly(Problem problem) {
    Outcome outcome = problem.force();
    return outcome instanceof Outcome.Open
        ? problem.prune(
            Math.max(3, problem.tuning().of(QUICK_WORK) / Math.max(1, problem.form().size())))
        : outcome;
  }

  private static Predicate<Problem> serial(Predicate<Problem> applies) {
    return p -> p.isSerial() && applies.test(p);
  }

  /** An entry that keeps no state of its own. It gets a turn in each round until it is spent. */
  static Entry decides(
      String name,
      Set<Engine> engines,
      Predicate<Problem> applies,
      Function<Problem, Outcome> turn) {
    return goesOn(name, engines, applies, p -> effort -> turn.apply(p));
  }

  private static Entry guesses(
      String name,
      Set<Engine> engines,
      Predicate<Problem> applies,
      Function<Problem, Outcome> turn) {
    return new Entry(name, engines, false, applies, p -> effort -> turn.apply(p));
  }

  private static Entry goesOn(
      String name,
      Set<Engine> engines,
      Predicate<Problem> applies,
      Function<Problem, Strategy> create) {
    return new Entry(name, engines, true, applies, create);
  }
}
