package dev.seriate.encodings.internal.isolation;

import dev.seriate.history.Isolation;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.ListValues;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.kernel.internal.Witness;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A copy of a history that has an isolation exactly when the history has it with some transactions
 * in a given order. They leave marks, which added observers read. Nobody reads from an observer, so
 * no transaction of the history must see more than before.
 *
 * <p>Up to causal the marks are the elements of one list. From prefix on that would be a conflict,
 * so each mark has its own key, and an observer sees one mark and not yet the next.
 */
public final class Pinned {
  private final Recording history;
  private final int[] kept;
  private final Recording copy;
  private final int marks;
  private final boolean byList;
  private final String fresh;

  /** Copies the transactions that a filter keeps, which must include the ordered ones. */
  public Pinned(Recording history, Isolation isolation, int[] order, IntPredicate keep) {
    this.history = history;
    marks = order.length;
    byList = !isolation.includes(Isolation.PREFIX);
    fresh = freshPrefix(history);
    kept = IntStream.range(0, history.size()).filter(keep).toArray();
    int[] ranks = new int[history.size()];
    Arrays.fill(ranks, -1);
    for (int i = 0; i < order.length; i++) {
      ranks[order[i]] = i;
    }
    copy =
        history.select(
            kept,
            op -> true,
            (builder, t) -> {
              if (ranks[t] >= 0) {
                int key = key(builder, ranks[t]);
                builder.add(
                    byList ? Recording.APPEND : Recording.WRITE,
                    key,
                    builder.version(key, ranks[t]));
              }
              if (t == kept[kept.length - 1]) {
                observe(builder);
              }
            });
  }

  /** Returns a start that no key and no id has. */
  private static String freshPrefix(Recording history) {
    return "#"
        .repeat(
            1
                + Stream.concat(
                        IntStream.range(0, history.keys().size()).mapToObj(history.keys()::get),
                        IntStream.range(0, history.size()).mapToObj(history::id))
                    .mapToInt(
                        name ->
                            name instanceof Value.Text text
                                ? (int) text.value().chars().takeWhile(c -> c == '#').count()
                                : 0)
                    .max()
                    .orElse(0));
  }

  private int key(RecordingBuilder builder, int rank) {
    return builder.key(fresh + (byList ? 0 : rank));
  }

  private void observe(RecordingBuilder builder) {
    int list = ListValues.EMPTY;
    for (int rank = 0; rank < marks; rank++) {
      int key = key(builder, rank);
      if (byList) {
        list = builder.list(list, builder.version(key, rank));
        continue;
      }
      builder.begin(new Value.Text(fresh + rank));
      builder.read(key, builder.version(key, rank));
      if (rank + 1 < marks) {
        builder.read(key(builder, rank + 1), builder.nullVersion(key(builder, rank + 1)));
      }
    }
    if (list != ListValues.EMPTY) {
      builder.begin(new Value.Text(fresh));
      builder.readList(key(builder, 0), list);
    }
  }

  public Recording copy() {
    return copy;
  }

  /** Takes a witness of the copy back to the history. */
  public Witness restore(Witness witness) {
    Int2IntMap sources = new Int2IntOpenHashMap();
    for (Int2IntMap.Entry entry : witness.sources().int2IntEntrySet()) {
      int reader = copy.owner(entry.getIntKey());
      if (reader < kept.length) {
        sources.put(
            history.firstOp(kept[reader]) + entry.getIntKey() - copy.firstOp(reader),
            entry.getIntValue() < 0 ? entry.getIntValue() : kept[entry.getIntValue()]);
      }
    }
    return new Witness(
        Arrays.stream(witness.order()).filter(t -> t < kept.length).map(t -> kept[t]).toArray(),
        sources);
  }
}
