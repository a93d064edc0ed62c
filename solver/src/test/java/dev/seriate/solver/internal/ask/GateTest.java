package dev.seriate.solver.internal.ask;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.Condition;
import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Range;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Scan;
import dev.seriate.history.internal.model.Scans;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.solver.Engine;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.search.Checks;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.Search;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.testing.IsolationOracle;
import dev.seriate.testing.RandomHistories;
import dev.seriate.testing.ScanHistories;
import dev.seriate.testing.WeakHistories;
import java.io.ByteArrayInputStream;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whatever the search claims, a false answer ends as an internal error and never as a verdict. */
class GateTest {
  private static final Settings PLAIN = Checks.settings(Engine.AUTO, true, false);

  private int stopped;

  private static Recording sample(long seed) {
    return Recording.of(
        switch ((int) (seed % 3)) {
          case 0 -> ScanHistories.any(seed, 5);
          case 1 -> RandomHistories.ofLists(seed, 6);
          default -> WeakHistories.any(seed, 6);
        });
  }

  private static Recording read(String text) {
    return Recording.of(
        new HistoryReader()
            .read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "h"));
  }

  /** Checks that a claim gives the right verdict or is stopped. */
  private void plant(
      Recording history,
      Question question,
      Settings settings,
      BiFunction<Recording, Question, Outcome> claim) {
    boolean holds = IsolationOracle.holds(history, question.isolation(), question.level());
    try {
      assertThat(
              Checks.validity(
                  Check.of(history, question, settings.withPortfolio(Checks.claiming(claim)))))
          .isEqualTo(holds);
    } catch (IllegalStateException e) {
      stopped++;
    }
  }

  @ParameterizedTest
  @EnumSource(Isolation.class)
  void aFalseWitness(Isolation isolation) {
    for (long seed = 0; seed < 400; seed++) {
      Recording history = sample(seed);
      Question question = Question.of(history, isolation, Level.values()[(int) (seed / 3 % 3)]);
      Random random = new Random(seed);
      // The witness of a weaker question is the most plausible false one.
      for (Question weaker : Arrays.asList(question.weakerIsolation(), question.weakerLevel())) {
        if (weaker != null
            && Search.aside(history, Portfolio.LAZY, Budget.unlimited()).decide(weaker)
                instanceof Outcome.Ordered ordered) {
          Confirmed forWeaker = Kernel.require(history, weaker, ordered.witness());
          plant(
              history,
              question,
              PLAIN,
              (same, asked) ->
                  new Outcome.Ordered(ordered.witness(), random.nextBoolean() ? forWeaker : null));
        }
      }
      int[] listed =
          IntStream.range(0, history.size())
              .filter(t -> history.status(t) != Status.ABORTED)
              .toArray();
      plant(history, question, PLAIN, (same, asked) -> new Outcome.Ordered(listed));
    }
    assertThat(stopped).isGreaterThan(100);
  }

  @ParameterizedTest
  @EnumSource(Isolation.class)
  @Tag("slow")
  void aFalseRefutation(Isolation isolation) {
    for (long seed = 0; seed < 400; seed++) {
      Recording history = sample(seed);
      Question question = Question.of(history, isolation, Level.values()[(int) (seed / 3 % 3)]);
      Settings settings = PLAIN.withMinimalCores(seed % 2 == 0).withAllAnomalies(seed % 5 == 0);
      // So is the refutation of a stronger one, with its certificate or without.
      for (Question stronger :
          List.of(question.at(Isolation.SERIALIZABLE), question.at(Level.STRICT))) {
        if (Search.aside(history, Portfolio.LAZY, Budget.unlimited()).decide(stronger)
            instanceof Outcome.Refuted refuted) {
          Conflict conflict = refuted.conflict();
          plant(history, question, settings, (same, asked) -> refuted);
          plant(
              history,
              question,
              settings,
              (same, asked) ->
                  new Outcome.Refuted(
                      () -> new Conflict(conflict.reads(), conflict.transactions(), null)));
        }
      }
    }
    assertThat(stopped).isGreaterThan(10);
  }

  @Test
  void aShortcutThatWasConfirmedAtAnotherLevel() {
    Recording stale = read("t1 [start=1, end=2]: w(x=1)\nt2 [start=3, end=4]: r(x=null)\n");
    Confirmed plain =
        Kernel.require(
            stale,
            Question.of(stale, Isolation.SERIALIZABLE, Level.SESSION),
            Witness.of(new int[] {1, 0}));
    Settings slipping =
        PLAIN.withPortfolio(
            Checks.claiming((same, asked) -> new Outcome.Ordered(plain.witness(), plain)));

    assertThat(Checks.serial(stale, Level.SESSION, slipping).holds()).isTrue();
    assertThatThrownBy(() -> Checks.serial(stale, Level.STRICT, slipping))
        .hasMessageContaining("t1 ended before t2 started");
    assertThatThrownBy(() -> Classifier.of(stale, List.of(Level.STRICT), slipping))
        .hasMessageContaining("t1 ended before t2 started");
  }

  @Test
  void aWitnessThatWasConfirmedForAnotherHistory() {
    Recording other = read("t1: w(x=1)\nt2: r(x=1)\n");
    Confirmed confirmed =
        Kernel.require(
            other,
            Question.of(other, Isolation.SERIALIZABLE, Level.SERIALIZABLE),
            Witness.of(new int[] {0, 1}));
    Settings slipping =
        PLAIN.withPortfolio(
            Checks.claiming((same, asked) -> new Outcome.Ordered(confirmed.witness(), confirmed)));

    assertThatThrownBy(
            () -> Checks.serial(read("t1: w(x=1)\nt2: r(x=2)\n"), Level.SERIALIZABLE, slipping))
        .hasMessageContaining("t2 read x = 2");
  }

  /**
   * Returns a predicate write skew whose scans were spelt out as if their ranges ended a key early.
   */
  @SuppressWarnings("unchecked")
  private static Recording misspeltSkew() throws ReflectiveOperationException {
    Condition narrow = Condition.all().keys(10, 18);
    Recording history =
        Recording.of(
            History.builder()
                .transaction("a")
                .scan(narrow, Map.of())
                .write(19, 1)
                .transaction("b")
                .scan(narrow, Map.of())
                .write(19, 2)
                .build());
    Field all = Scans.class.getDeclaredField("all");
    all.setAccessible(true);
    ((List<Scan>) all.get(history.scans()))
        .replaceAll(
            scan ->
                new Scan(
                    scan.transaction(),
                    scan.firstOp(),
                    scan.endOp(),
                    scan.rows(),
                    scan.asked().withKeys(new Range(Value.of(10), Value.of(19))),
                    -1,
                    false));
    return history;
  }

  @ParameterizedTest
  @EnumSource(Isolation.class)
  void anOffByOneInWhatAScanMissed(Isolation isolation) throws ReflectiveOperationException {
    Recording history = misspeltSkew();
    Question question = Question.of(history, isolation, Level.SERIALIZABLE);
    String claim =
        "{\"verdict\":\""
            + question.verdict(true)
            + "\",\"isolation\":\""
            + isolation
            + "\",\"order\":[\"a\",\"b\"]}";

    assertThatThrownBy(() -> new Seriate().check(history, isolation))
        .hasMessageContaining("a scan of a");
    assertThatThrownBy(() -> new Seriate().verify(claim, history))
        .hasMessageContaining("a scan of a");
    assertThatThrownBy(
            () ->
                GivenOrder.of(
                    history, question, List.of(new int[] {0}, new int[] {1}), Budget.unlimited()))
        .hasMessageContaining("a scan of a");
  }

  @Test
  void aFalseVerdictAboutThePinnedCopy() {
    // Through t3, t4 depends on t2 whichever write of z it read; so it must see t2's x.
    Recording history =
        read(
            "t1: w(x=1)\nt2: r(x=1) w(x=2) w(y=1)\nt3: r(y=1) w(z=1)\nt5: r(y=1) w(z=1)\nt4: r(z=1) r(x=1)\n");
    Question question = Question.of(history, Isolation.CAUSAL, Level.SERIALIZABLE);
    int[] order = {0, 1, 2, 3, 4};
    Portfolio lying =
        Checks.claiming(
            (copy, asked) -> new Outcome.Ordered(IntStream.range(0, copy.size()).toArray()));

    assertThat(judge(history, question, order, order, Portfolio.AUTOMATIC).finding())
        .isEqualTo(OrderJudge.Finding.REFUTED);
    assertThatThrownBy(() -> judge(history, question, order, order, lying))
        .hasMessageContaining("must see the later write of t2");
  }

  @Test
  void aCompletionThatDoesNotKeepTheGivenOrder() {
    Recording history = read("t1: w(x=1)\nt2: r(x=1)\n");
    Question question = Question.of(history, Isolation.SERIALIZABLE, Level.SERIALIZABLE);

    assertThatThrownBy(
            () -> judge(history, question, new int[] {1, 0}, new int[] {0, 1}, Portfolio.AUTOMATIC))
        .hasMessageContaining("does not keep it");
  }

  private static OrderJudge.Judgement judge(
      Recording history, Question question, int[] bound, int[] guess, Portfolio portfolio) {
    return OrderJudge.judge(
        Search.aside(history, portfolio, Budget.unlimited()),
        question,
        bound,
        guess,
        false,
        Integer.MAX_VALUE,
        Budget.unlimited());
  }
}
