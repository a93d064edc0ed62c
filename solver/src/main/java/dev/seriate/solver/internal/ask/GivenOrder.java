package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.order.Breach;
import dev.seriate.encodings.internal.order.CvRules;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Fault;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.Search;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What came of a total or partial order from a file. An unknown transaction that it leaves out had
 * no effect.
 *
 * @param witness the order or a linear extension, with sources, if it is accepted
 * @param rule what it breaks, if it is not
 * @param involved the transactions that take part in that
 */
public record GivenOrder(@Nullable Confirmed witness, String rule, String message, int[] involved) {
  /**
   * Judges the order that some chains give; if all have one member, their list is a total order.
   *
   * @throws IllegalArgumentException if it is partial, and not serial, below serializable
   * @throws LimitReached if the search among sources does not end in time
   */
  public static GivenOrder of(
      Recording recorded, Question question, List<int[]> chains, Budget budget) {
    Search search = Search.of(recorded, question, Portfolio.AUTOMATIC, true, budget);
    Recording history = search.history();
    boolean listed = chains.stream().allMatch(chain -> chain.length == 1);
    CvRules.Verdict serial =
        listed
            ? CvRules.total(
                history, question.level(), chains.stream().mapToInt(chain -> chain[0]).toArray())
            : CvRules.partial(history, question.level(), chains);
    Breach breach = serial.breach();
    int[] order = serial.order();
    if (breach != null
        && (breach.rule() == Breach.Rule.ORDER
            || breach.rule() == Breach.Rule.LEVEL
            || (!listed && question.demandsSerialOrder()))) {
      return rejected(breach);
    } else if (breach != null && !listed && !isTotal(chains, order)) {
      throw new IllegalArgumentException(
          "at "
              + question.name()
              + ", a partial order is judged only if it satisfies the rules of serializability, and this one breaks "
              + breach.rule()
              + "; give a total commit order, one id a line");
    }
    OrderJudge.Judgement judged =
        OrderJudge.judge(search, question, order, order, false, Integer.MAX_VALUE, budget);
    if (question.demandsSerialOrder() && (breach == null) != judged.ruling() instanceof Confirmed) {
      throw new IllegalStateException("the kernel and the CV-rules disagree about an order");
    } else if (judged.ruling() instanceof Confirmed confirmed) {
      return new GivenOrder(
          confirmed,
          "",
          question.demandsSerialOrder()
              ? "The " + (listed ? "total" : "partial") + " order satisfies C-rule and V-rule"
              : "As a commit order, it satisfies C-rule and the V-rule of " + question.name(),
          new int[0]);
    } else if (breach != null && question.demandsSerialOrder()) {
      return rejected(breach);
    }
    Fault fault = (Fault) judged.ruling();
    return new GivenOrder(
        null,
        fault.kind() == Fault.Kind.V_RULE ? "V-rule" : "C-rule",
        fault.message()
            + (judged.finding() == OrderJudge.Finding.BROKEN
                ? ""
                : "; other sources break the order too"),
        new int[] {fault.transaction()});
  }

  private static GivenOrder rejected(Breach breach) {
    return new GivenOrder(null, breach.rule().toString(), breach.message(), breach.transactions());
  }

  /** Pairs give a total order if they join all the neighbours of a linear extension. */
  private static boolean isTotal(List<int[]> chains, int[] extension) {
    Set<List<Integer>> pairs = new HashSet<>();
    for (int[] chain : chains) {
      for (int i = 1; i < chain.length; i++) {
        pairs.add(List.of(chain[i - 1], chain[i]));
      }
    }
    return IntStream.range(1, extension.length)
        .allMatch(i -> pairs.contains(List.of(extension[i - 1], extension[i])));
  }
}
