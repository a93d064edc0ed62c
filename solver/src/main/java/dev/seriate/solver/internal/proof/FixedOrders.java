package dev.seriate.solver.internal.proof;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Reads;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.kernel.internal.Rule.Kind;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The orderings of a core that need no premise: those that a list, a read with one source, a
 * session or real time gives directly.
 *
 * <p>A session of n transactions orders n(n - 1)/2 pairs. To stay linear, it is kept as one
 * <em>row</em>, and a single {@link Edges} leads from a transaction to the rest of the row. Lists
 * and times are kept in the same way.
 */
final class FixedOrders {
  /** Transactions in a list's, a session's or time's order, or a reader alone. */
  record Row(int id, int[] members, Int2IntMap indexes) {}

  /** One step from a transaction to each member of a row from an index on. */
  record Edges(Kind kind, int read, Row row, int from) {
    boolean isAntiDependency() {
      return kind == Kind.MISSED || kind == Kind.V_RULE;
    }

    boolean isRead() {
      return kind == Kind.SHOWN || kind == Kind.C_RULE;
    }

    boolean reach(int t) {
      return row.indexes().getOrDefault(t, -1) >= from;
    }

    Inference step(int a, int b) {
      Rule rule =
          switch (kind) {
            case SHOWN, C_RULE -> Rule.on(kind, read, a);
            case MISSED -> Rule.on(kind, read, b);
            case V_RULE -> Rule.on(kind, read, Fact.INITIAL, b);
            case LIST_ORDER -> Rule.on(kind, read, a, b);
            default -> Rule.of(kind, a, b);
          };
      return Inference.outright(a, b, rule);
    }
  }

  private final Recording core;
  private final Reads reads;
  private final List<List<Edges>> leaving = new ArrayList<>();
  private final List<IntArrayList> writers = new ArrayList<>();
  private int rows;

  private FixedOrders(Recording core) {
    this.core = core;
    reads = new Reads(core);
    for (int key = 0; key < core.keys().size(); key++) {
      writers.add(new IntArrayList());
    }
    for (int t = 0; t < core.size(); t++) {
      leaving.add(new ArrayList<>());
      for (int op = core.firstOp(t); op < core.firstOp(t + 1); op++) {
        IntArrayList ofKey = writers.get(core.key(op));
        if (reads.writes(t, core.key(op)) && (ofKey.isEmpty() || ofKey.topInt() != t)) {
          ofKey.add(t);
        }
      }
    }
  }

  /**
   * Returns those of a core without defects, or null if its reads have more than so many writers in
   * all.
   */
  static @Nullable FixedOrders of(Recording core, Level level, long most) {
    FixedOrders orders = new FixedOrders(core);
    int[] binding =
        IntStream.range(0, core.opCount())
            .filter(op -> core.isRead(op) && core.binds(core.owner(op), op))
            .toArray();
    if (Arrays.stream(binding).mapToLong(read -> orders.writers.get(core.key(read)).size()).sum()
        > most) {
      return null;
    }
    for (int read : binding) {
      if (core.kind(read) == Recording.READ_LIST) {
        orders.addList(read);
      } else if (orders.reads.isExternal(read) && orders.reads.sources(read).size() == 1) {
        orders.addRegister(read, orders.reads.sources(read).iterator().nextInt());
      }
    }
    if (level.includes(Level.SESSION)) {
      orders.addSessions();
    }
    if (level == Level.STRICT) {
      orders.addTime();
    }
    // Of two steps between the same transactions, an anti-dependency says the least.
    orders.leaving.forEach(edges -> edges.sort(Comparator.comparing(Edges::isAntiDependency)));
    return orders;
  }

  int size() {
    return leaving.size();
  }

  int rows() {
    return rows;
  }

  List<Edges> leaving(int t) {
    return leaving.get(t);
  }

  private Row row(int... members) {
    Int2IntMap indexes = new Int2IntOpenHashMap(members.length);
    for (int i = 0; i < members.length; i++) {
      indexes.put(members[i], i);
    }
    return new Row(rows++, members, indexes);
  }

  private Row sorted(IntStream members, IntToLongFunction rank) {
    return row(
        members
            .boxed()
            .sorted(Comparator.comparingLong(rank::applyAsLong))
            .mapToInt(t -> t)
            .toArray());
  }

  private void addList(int read) {
    int reader = core.owner(read);
    Row alone = row(reader);
    // Unsigned, the place of an appender that is not shown is the last.
    Row row =
        sorted(
            writers.get(core.key(read)).intStream(),
            t -> Integer.toUnsignedLong(reads.place(read, t)));
    int shown = 0;
    while (shown < row.members().length && reads.place(read, row.members()[shown]) >= 0) {
      int appender = row.members()[shown++];
      if (appender != reader) {
        leaving(appender).add(new Edges(Kind.SHOWN, read, alone, 0));
      }
      leaving(appender).add(new Edges(Kind.LIST_ORDER, read, row, shown));
    }
    // A reader whose own append is shown precedes the rest as an appender.
    if (reads.place(read, reader) < 0) {
      leaving(reader).add(new Edges(Kind.MISSED, read, row, shown));
    }
  }

  private void addRegister(int read, int source) {
    int reader = core.owner(read);
    if (source == Fact.INITIAL) {
      leaving(reader)
          .add(new Edges(Kind.V_RULE, read, row(writers.get(core.key(read)).toIntArray()), 0));
    } else {
      leaving(source).add(new Edges(Kind.C_RULE, read, row(reader), 0));
    }
  }

  private IntStream ordered() {
    return IntStream.range(0, core.size()).filter(t -> core.status(t) != Status.ABORTED);
  }

  private void addSessions() {
    Map<Integer, IntArrayList> sessions = new TreeMap<>();
    ordered()
        .filter(t -> core.session(t) >= 0)
        .forEach(
            t -> sessions.computeIfAbsent(core.session(t), session -> new IntArrayList()).add(t));
    for (IntArrayList session : sessions.values()) {
      addLevel(Kind.SESSION, row(session.toIntArray()), (index, t) -> index + 1);
    }
  }

  private void addTime() {
    Row row = sorted(ordered(), core::start);
    addLevel(Kind.TIME, row, (index, t) -> firstStartedAfter(row.members(), core.end(t)));
  }

  private int firstStartedAfter(int[] byStart, long end) {
    int low = 0;
    int high = byStart.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (core.start(byStart[middle]) > end) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private void addLevel(Kind kind, Row row, IntBinaryOperator from) {
    for (int index = 0; index < row.members().length; index++) {
      int t = row.members()[index];
      if (core.status(t) == Status.COMMITTED) {
        leaving(t).add(new Edges(kind, -1, row, from.applyAsInt(index, t)));
      }
    }
  }
}
