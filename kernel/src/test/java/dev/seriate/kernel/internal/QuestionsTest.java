package dev.seriate.kernel.internal;

import static dev.seriate.kernel.internal.Examples.ints;
import static dev.seriate.kernel.internal.Examples.listed;
import static dev.seriate.kernel.internal.Examples.typed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Evidence counts for the history and the question that it answers, and for no others. */
class QuestionsTest {
  private static final Certificate ALL = new Certificate.Exhaustion();
  private static final Recording SKEW = typed("a: r(x=null) w(y=1) / b: r(y=null) w(x=1)");
  private static final Recording PHANTOM =
      typed("a: scan(all: none) w(y=1) / b: scan(all: none) w(x=1)");
  private static final Recording STALE =
      typed("a [start=0, end=10]: w(x=1) / b [start=20, end=30]: r(x=null)");

  private static Question plain(Isolation isolation) {
    return Question.of(SKEW, isolation, Level.SERIALIZABLE);
  }

  private static Question strict(long skew) {
    return new Question(Isolation.SERIALIZABLE, Level.STRICT, Duration.ofNanos(skew), true);
  }

  private static String ruling(Recording history, Question question, Evidence evidence) {
    return Gate.message(Kernel.confirm(history, question, evidence)).orElse("confirmed");
  }

  @Test
  void aConfirmedWitnessIsCheckedAgainForAStrongerQuestionOrAnotherHistory() {
    Witness witness = listed(SKEW);
    Confirmed known = Kernel.require(SKEW, plain(Isolation.SNAPSHOT), witness);
    Confirmed weaker = Kernel.require(SKEW, plain(Isolation.CAUSAL), known);
    assertThat(weaker.holds()).isTrue();
    assertThat(weaker.witness()).isSameAs(witness);
    assertThat(weaker.question()).isEqualTo(plain(Isolation.CAUSAL));
    assertThat(known.settles(plain(Isolation.CAUSAL))).isTrue();
    assertThat(known.isAbout(SKEW)).isTrue();
    assertThat(ruling(SKEW, plain(Isolation.SNAPSHOT), weaker)).isEqualTo("confirmed");
    assertThat(ruling(SKEW, plain(Isolation.SERIALIZABLE), known)).contains("b read y = null");
    assertThat(ruling(typed("a: w(x=1) / b: r(x=2)"), known.question(), known))
        .contains("b read x = 2");
  }

  @Test
  void aConfirmedRefutationIsCheckedAgainForAWeakerQuestionOrAnotherHistory() {
    Refutation refutation = new Refutation(SKEW, plain(Isolation.SERIALIZABLE), ALL);
    Confirmed known = Kernel.require(SKEW, strict(0), refutation);
    assertThat(known.holds()).isFalse();
    assertThat(known.refutation()).isSameAs(refutation);
    assertThat(known.settles(refutation.question())).isTrue();
    assertThat(ruling(SKEW, plain(Isolation.SNAPSHOT), known)).contains("leaves snapshot", "open");
    assertThat(ruling(STALE, strict(0), known)).contains("no true sub-history");
  }

  @Test
  void enumerationRefutesSerialOrdersAlone() {
    Question snapshot = plain(Isolation.SNAPSHOT);
    assertThat(Kernel.confirm(SKEW, snapshot, new Refutation(SKEW, snapshot, ALL)))
        .isEqualTo(
            Fault.of(
                Fault.Kind.CERTIFICATE,
                Fault.NONE,
                "enumeration fails: only serial orders are enumerated"));
  }

  @Test
  void theQuestionsSkewCountsAndNotTheHistorysOrTheCores() {
    Witness reversed = Witness.of(ints(1, 0));
    Recording skewed = strict(10).timed(STALE);
    assertThat(ruling(STALE, strict(10), reversed)).isEqualTo("confirmed");
    assertThat(ruling(skewed, strict(9), reversed)).contains("a ended before b started");
    assertThat(ruling(STALE, strict(0), Kernel.require(STALE, strict(10), reversed)))
        .contains("a ended before b started");
    assertThat(ruling(skewed, strict(0), new Refutation(STALE, strict(0), ALL)))
        .isEqualTo("confirmed");
    assertThat(ruling(STALE, strict(10), new Refutation(STALE, strict(0), ALL))).contains("open");
    assertThat(ruling(STALE, strict(10), new Refutation(STALE, strict(10), ALL)))
        .contains("another clock skew");
    assertThat(ruling(STALE, strict(10), new Refutation(skewed, strict(10), ALL)))
        .contains("is serializable");
  }

  @Test
  void repeatableReadBindsTheRowsOfAScanAndNotItsMisses() {
    Question repeatable = Question.repeatableRead(PHANTOM, Level.SERIALIZABLE);
    Question serializable = plain(Isolation.SERIALIZABLE);
    Confirmed known = Kernel.require(PHANTOM, repeatable, listed(PHANTOM));
    assertThat(ruling(PHANTOM, serializable, known)).contains("b scanned and did not find y");
    assertThat(ruling(PHANTOM, serializable, new Refutation(PHANTOM, serializable, ALL)))
        .isEqualTo("confirmed");
    assertThat(ruling(PHANTOM, repeatable, new Refutation(PHANTOM, serializable, ALL)))
        .contains("open");
    assertThat(ruling(PHANTOM, repeatable, new Refutation(PHANTOM, repeatable, ALL)))
        .contains("a row that a scan missed");
    Recording row = typed("a: w(x=1) / b: scan(all: x=2)");
    assertThat(ruling(row, repeatable, listed(row))).contains("b read x = 2");
    assertThat(ruling(row, repeatable, new Refutation(row, repeatable, ALL)))
        .isEqualTo("confirmed");
  }

  @Test
  void falseEvidenceOfThisProgramsOwnIsAnError() {
    assertThatIllegalStateException()
        .isThrownBy(() -> Kernel.require(SKEW, plain(Isolation.SERIALIZABLE), listed(SKEW)))
        .withMessageContaining("b read y = null");
  }

  @Test
  void missesBindBelowSerializableOnlyIfTheQuestionSaysSo() {
    Recording history = typed("a: w(x=1) w(y=1) / b: scan(all: y=1) / c: r(x=null)");
    Question rows = Question.repeatableRead(history, Level.SERIALIZABLE).at(Isolation.READ_ATOMIC);
    assertThat(ruling(history, rows, listed(history))).isEqualTo("confirmed");
    assertThat(ruling(history, rows, Witness.of(ints(1, 0, 2)))).contains("b read y = 1");
    assertThat(ruling(history, plain(Isolation.READ_ATOMIC), listed(history)))
        .contains("did not find x");
  }
}
