package dev.seriate.protocols;

import dev.seriate.encodings.internal.order.CvRules;
import dev.seriate.encodings.internal.order.PartialOrder;
import dev.seriate.history.Level;
import dev.seriate.history.Transaction;
import dev.seriate.history.internal.model.Recording;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** A total or partial order of a trace's transactions. An unknown one in it counts as committed. */
public final class Order {
  private final BiFunction<Recording, Level, CvRules.Verdict> check;

  private Order(BiFunction<Recording, Level, CvRules.Verdict> check) {
    this.check = check;
  }

  /** Returns the total order that lists every committed transaction, first to last. */
  public static Order total(List<Transaction> transactions) {
    List<Transaction> copy = List.copyOf(transactions);
    return new Order(
        (trace, level) ->
            CvRules.total(trace, level, copy.stream().mapToInt(t -> index(trace, t)).toArray()));
  }

  /** Returns the partial order that some chains generate; a pair is a chain of two. */
  public static Order partial(List<List<Transaction>> chains) {
    List<List<Transaction>> copy = chains.stream().map(List::copyOf).toList();
    return new Order(
        (trace, level) ->
            CvRules.partial(
                trace,
                level,
                copy.stream()
                    .map(chain -> chain.stream().mapToInt(t -> index(trace, t)).toArray())
                    .toList()));
  }

  static Order ofNodes(Trace trace, int[] nodes) {
    int[] order = trace.form.transactions(nodes);
    return new Order((history, level) -> CvRules.total(history, level, order));
  }

  static Order ofEdges(Trace trace, PartialOrder order) {
    BitSet members = new BitSet();
    IntStream.range(0, trace.form.size()).map(trace.form::transaction).forEach(members::set);
    return new Order((history, level) -> CvRules.partial(history, level, order, members));
  }

  private static int index(Recording trace, Transaction transaction) {
    int index = trace.find(transaction.id().toString());
    if (index < 0) {
      throw new IllegalArgumentException(
          "the order holds " + transaction.id() + ", which is not in the trace");
    }
    return index;
  }

  CvRules.Verdict check(Recording trace, Level level) {
    return check.apply(trace, level);
  }
}
