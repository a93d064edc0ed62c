package dev.seriate.solver.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Graph;
import dev.seriate.encodings.internal.graph.LevelOrder;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.solver.Audit;
import dev.seriate.solver.Engine;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.internal.ask.Settings;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.ProofLog;
import dev.seriate.solver.internal.proof.ProvingSolver;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Procedure;
import dev.seriate.solver.internal.search.task.Task;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A faulty engine may fail, but cannot have a serializable history called a violation. */
class PlantedFaultTest {
  private int refutations;
  private int stoppedAtTheKernel;

  /** Returns an engine whose forced order is tampered with before its strategies see it. */
  private static Procedure tampering(Consumer<ForcedOrder> fault) {
    return task -> {
      ForcedOrder forced = ForcedOrder.of(task.form(), task.level());
      fault.accept(forced);
      Question question = Question.of(task.form().history(), Isolation.SERIALIZABLE, task.level());
      Search search =
          Search.aside(task.form().history(), Portfolio.LAZY, task.budget()).relaxed(task.form());
      Turns turns =
          new Turns(
              new Problem(search, question, Problem.Role.ASKED)
                  .given(forced, Problem.Role.VARIANT));
      return turns.advance(Long.MAX_VALUE / 8);
    };
  }

  private static void orderTouchingTimes(ForcedOrder forced) {
    NormalForm form = forced.form();
    long[] starts = new long[form.size()];
    long[] ends = new long[form.size()];
    for (int node = 0; node < form.size(); node++) {
      starts[node] = form.history().start(form.transaction(node));
      ends[node] =
          form.isUnknown(node)
              ? Long.MAX_VALUE
              : Math.max(starts[node], form.history().end(form.transaction(node)) - 1);
    }
    LevelOrder.addIntervals(forced, starts, ends);
  }

  private static void startRound(ForcedOrder forced) {
    forced.startRound(Graph.ranks(Graph.of(forced).sort(new int[0])));
  }

  private static void dropCandidates(ForcedOrder forced) {
    startRound(forced);
    for (int read = 0; read < forced.form().readCount(); read++) {
      int[] all = forced.candidates(read);
      if (all.length > 1) {
        forced.narrow(read, Arrays.copyOfRange(all, 1, all.length));
        if (forced.source(read) >= 0) {
          forced.add(
              forced.source(read), forced.form().reader(read), ForcedOrder.Reason.SOURCE, read);
        }
      }
    }
  }

  /** Puts a competing writer after the reader, though it may as well precede the source. */
  private static void addWrongEdge(ForcedOrder forced) {
    startRound(forced);
    NormalForm form = forced.form();
    for (int read = 0; read < form.readCount(); read++) {
      for (int writer : form.writersOfKey().get(form.readKey(read))) {
        if (forced.source(read) >= 0
            && writer != forced.source(read)
            && writer != form.reader(read)) {
          forced.add(form.reader(read), writer, ForcedOrder.Reason.OVERWRITER, read);
          return;
        }
      }
    }
  }

  /** States C-rule for one read, and then learns the opposite from it. */
  private static Outcome learnFalsely(Task task) {
    NormalForm form = task.form();
    ForcedOrder forced = ForcedOrder.of(form, task.level());
    int read =
        IntStream.range(0, form.readCount())
            .filter(r -> forced.source(r) >= 0)
            .findFirst()
            .orElse(-1);
    if (read < 0) {
      return Checks.search(
          form.history(),
          Isolation.SERIALIZABLE,
          task.level(),
          Portfolio.LAZY,
          true,
          task.budget());
    }
    ProofLog log = new ProofLog();
    ProvingSolver solver = new ProvingSolver(log, task.budget());
    solver.declare(1);
    int given = log.given(new int[] {1}, why -> why.cRule(read, forced.source(read)));
    solver.add(given);
    solver.add(log.learnt(new int[] {-1}, new int[] {given}));
    assertThat(solver.solve(1000)).contains(false);
    Fact meaning =
        new Fact.Before(form.transaction(forced.source(read)), form.transaction(form.reader(read)));
    return new Outcome.Refuted(
        () -> log.conflict(solver.empty(), variable -> meaning, forced, task.budget()));
  }

  private static Outcome blameAll(Task task) {
    Recording history = task.form().history();
    Conflict conflict = Conflict.empty();
    conflict.transactions().set(0, history.size());
    IntStream.range(0, history.opCount())
        .filter(op -> history.isRead(op) && history.status(history.owner(op)) == Status.COMMITTED)
        .forEach(conflict.reads()::set);
    return new Outcome.Refuted(() -> conflict);
  }

  /** Runs a faulty engine with and without its certificate, and with and without shrinking. */
  private void neverAViolation(History history, Level level, Procedure faulty) {
    for (int way = 0; way < 4; way++) {
      boolean certifies = way < 2;
      int before = refutations;
      Procedure counting =
          task -> {
            Outcome outcome = faulty.decide(task);
            refutations += outcome instanceof Outcome.Refuted ? 1 : 0;
            return certifies || outcome instanceof Outcome.Ordered ? outcome : blameAll(task);
          };
      Settings settings =
          Checks.settings(Engine.LAZY, true, way % 2 == 0).withPortfolio(Checks.by(counting));
      try {
        assertThat(Checks.serial(history, level, settings).holds()).isTrue();
      } catch (IllegalStateException e) {
        assertThat(refutations).as("%s follows a refutation", e).isGreaterThan(before);
        stoppedAtTheKernel +=
            String.valueOf(e.getMessage()).matches("(an engine refuted|the kernel rejects).*")
                ? 1
                : 0;
      }
    }
  }

  private void onRandomHistories(Level level, Procedure faulty) {
    for (long seed = 0; seed < 2500; seed++) {
      History history =
          seed % 2 == 0 ? RandomHistories.any(seed) : RandomHistories.tangled(seed, 6);
      if (Oracle.serializable(history, level)) {
        neverAViolation(history, level, faulty);
      }
    }
    assertThat(refutations).isGreaterThan(60);
    assertThat(stoppedAtTheKernel).isGreaterThan(30);
  }

  /** A chain of reads whose last transaction ends just as the first starts, or a tick earlier. */
  private static History chain(int size, int lastEnd) {
    HistoryBuilder builder = History.builder().transaction(0).start(10).end(20).write(0, 1);
    for (int t = 1; t < size; t++) {
      builder.transaction(t).start(0).end(t == size - 1 ? lastEnd : 20).read(t - 1, 1).write(t, 1);
    }
    return builder.build();
  }

  @Test
  void anOffByOneInTheTimeOrder() {
    onRandomHistories(Level.STRICT, tampering(PlantedFaultTest::orderTouchingTimes));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 63, 64, 400})
  void anOffByOneThatClosesALongCycle(int size) {
    neverAViolation(chain(size, 10), Level.STRICT, tampering(PlantedFaultTest::orderTouchingTimes));
    assertThat(refutations).isEqualTo(4);
    assertThat(stoppedAtTheKernel).isEqualTo(4);
  }

  @Test
  void aDroppedCandidateSource() {
    onRandomHistories(Level.SESSION, tampering(PlantedFaultTest::dropCandidates));
  }

  @Test
  void aWrongPruningEdge() {
    onRandomHistories(Level.SESSION, tampering(PlantedFaultTest::addWrongEdge));
  }

  @Test
  void aFalseLearntClause() {
    onRandomHistories(Level.SERIALIZABLE, PlantedFaultTest::learnFalsely);
  }

  @Test
  void aConflictThatCannotBeConfirmedInTimeIsOnlySuspected() {
    AtomicBoolean refuted = new AtomicBoolean();
    Consumer<String> clock =
        stage -> {
          if (refuted.get()) {
            throw new LimitReached("the time ran out");
          }
        };
    Procedure engine =
        task -> {
          refuted.set(true);
          return blameAll(task);
        };
    assertThat(
            Checks.serial(
                chain(100, 9),
                Level.STRICT,
                Checks.settings(Engine.LAZY, true, true)
                    .withProgress(clock)
                    .withPortfolio(Checks.by(engine))))
        .satisfies(
            gaveUp ->
                assertThat(gaveUp.reason())
                    .contains("engine suspects a violation", "the time ran out"));
  }

  @Test
  void anAuditThatMeetsALimitIsUndecided() {
    History history = chain(100, 9);
    Seriate seriate = new Seriate().withLevel(Level.STRICT);
    Map<String, Object> saved =
        new HashMap<>(JsonTrees.parseObject(seriate.check(history).toJson()));
    saved.remove("certificate");
    assertThat(seriate.verify(JsonTrees.write(saved), history).accepted()).isTrue();
    Audit audit = seriate.withTimeout(Duration.ofNanos(1)).verify(JsonTrees.write(saved), history);
    assertThat(audit.decided()).isFalse();
    assertThat(audit.accepted()).isFalse();
    assertThat(audit.message()).contains("time limit");
  }
}
