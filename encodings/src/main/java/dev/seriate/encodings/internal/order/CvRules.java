package dev.seriate.encodings.internal.order;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.DefectText;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Level;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fault;
import dev.seriate.kernel.internal.Kernel;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks C-rule and V-rule on a given order of a recording's transactions. An unknown transaction
 * counts as committed if the order holds it, and as aborted if not.
 */
public final class CvRules {
  private final Recording history;
  private final NormalForm form;

  /** The nodes in a total order, or in a linear extension of the partial one. */
  private final int[] order;

  private final int[] ranks;
  private final @Nullable Precedence partial;

  /** For each read, the latest writer of its key before it in that order. */
  private final int[] sources;

  /**
   * The result of a check.
   *
   * @param order the transactions in the given order, or in a linear extension; none if cyclic
   */
  public record Verdict(int[] order, @Nullable Breach breach) {}

  private CvRules(Recording history, int[] transactions, @Nullable Precedence partial) {
    this.history = history;
    this.partial = partial;
    form = NormalForm.assuming(history, transactions);
    int[] nodes = new int[history.size()];
    for (int node = 0; node < form.size(); node++) {
      nodes[form.transaction(node)] = node;
    }
    order = Arrays.stream(transactions).map(t -> nodes[t]).toArray();
    ranks = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      ranks[order[i]] = i;
    }
    sources = new int[form.readCount()];
  }

  /** Checks a total order, in linear time. */
  public static Verdict total(Recording history, Level level, int[] order) {
    return new Verdict(order, check(history, level, order, null));
  }

  /**
   * Checks a partial order, which some serial order at the level must extend.
   *
   * @param members the unknown transactions that count as committed; others may be there too
   */
  public static Verdict partial(
      Recording history, Level level, PartialOrder order, BitSet members) {
    IntPredicate member =
        t -> t < history.size() && (members.get(t) || history.status(t) == Status.COMMITTED);
    PartialOrder withLevel =
        order.with(history, level, IntStream.range(0, history.size()).filter(member).toArray());
    int[] sorted = withLevel.sort();
    if (sorted.length < withLevel.nodeCount()) {
      boolean own = order.cycle().length > 0;
      int[] cycle = own ? order.cycle() : withLevel.cycle();
      String message =
          (own ? "the order has a cycle: " : "with the level's own order it has a cycle: ")
              + describeCycle(history, cycle);
      return new Verdict(
          new int[0], new Breach(own ? Breach.Rule.ORDER : Breach.Rule.LEVEL, cycle, message));
    }
    int[] extension = Arrays.stream(sorted).filter(member).toArray();
    return new Verdict(extension, check(history, level, extension, new Precedence(order, sorted)));
  }

  /** Checks the partial order that some chains generate. Every transaction in one is a member. */
  public static Verdict partial(Recording history, Level level, List<int[]> chains) {
    PartialOrder order = new PartialOrder(history.size());
    BitSet members = new BitSet();
    for (int[] chain : chains) {
      for (int i = 0; i < chain.length; i++) {
        members.set(chain[i]);
        if (i > 0) {
          order.add(chain[i - 1], chain[i]);
        }
      }
    }
    return partial(history, level, order, members);
  }

  /** Spells a cycle, or the start of a long one. */
  public static String describeCycle(Recording history, int[] cycle) {
    return Arrays.stream(cycle)
            .limit(12)
            .mapToObj(t -> history.id(t) + " < ")
            .collect(Collectors.joining())
        + (cycle.length > 12 ? "... < " : "")
        + history.id(cycle[0]);
  }

  private static @Nullable Breach check(
      Recording history, Level level, int[] order, @Nullable Precedence partial) {
    Fault fault = Kernel.checkOrder(history, level, order);
    return fault == null
        ? new CvRules(history, order, partial).check()
        : new Breach(
            fault.kind() == Fault.Kind.ORDER ? Breach.Rule.ORDER : Breach.Rule.LEVEL,
            new int[0],
            fault.message());
  }

  private @Nullable Breach check() {
    if (!form.defects().isEmpty()) {
      Defect defect = form.defects().get(0);
      return new Breach(
          Breach.Rule.READ, new int[] {history.owner(defect.op())}, DefectText.of(history, defect));
    }
    int[] lastWrite = new int[form.keyCount()];
    Arrays.fill(lastWrite, -1);
    for (int node : order) {
      for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
        int write = lastWrite[form.readKey(read)];
        sources[read] = write < 0 ? NormalForm.INITIAL : form.writer(write);
        boolean served =
            write < 0
                ? form.readsInitialValue(read)
                : form.writeVersion(write) == form.readVersion(read);
        if (!served || !before(sources[read], node)) {
          return diagnose(read);
        }
      }
      for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
        lastWrite[form.writeKey(write)] = write;
      }
    }
    int unordered =
        partial == null
            ? -1
            : new Comparability(form, order, sources, partial).firstUnorderedRead();
    return unordered < 0 ? null : diagnose(unordered);
  }

  private boolean before(int a, int b) {
    if (a == NormalForm.INITIAL || b == NormalForm.INITIAL) {
      return b != NormalForm.INITIAL;
    }
    return ranks[a] < ranks[b]
        && (partial == null || partial.before(form.transaction(a), form.transaction(b)));
  }

  /** Applies the rules, word for word, to a read that is known to break one. */
  private Breach diagnose(int read) {
    int reader = form.reader(read);
    int[] candidates = form.sources(read);
    Optional<Integer> latest =
        Arrays.stream(candidates)
            .boxed()
            .sorted(Comparator.comparing(node -> node < 0 ? 1 : -ranks[node]))
            .filter(node -> before(node, reader))
            .findFirst();
    if (latest.isEmpty()) {
      String fault =
          candidates.length == 1
              ? ", but " + name(candidates[0]) + " does not precede "
              : " or another writer of that value, but none precedes ";
      return breach(
          Breach.Rule.C_RULE,
          reading(read, candidates[0]) + fault + name(reader),
          reader,
          candidates[0]);
    }
    int source = latest.get();
    int[] writers = form.writersOfKey().get(form.readKey(read));
    IntArrays.unstableSort(
        writers,
        (a, b) ->
            Integer.compare(
                Math.abs(ranks[a] - ranks[reader]), Math.abs(ranks[b] - ranks[reader])));
    for (int writer : writers) {
      if (writer != source
          && writer != reader
          && !before(writer, source)
          && !before(reader, writer)) {
        String lead =
            reading(read, source)
                + ", but "
                + name(writer)
                + " also writes "
                + history.keys().get(form.recordedKey(form.readKey(read)));
        if (before(source, writer) && before(writer, reader)) {
          return breach(
              Breach.Rule.NO_INTERPOSITION,
              lead + " and stands between them",
              reader,
              source,
              writer);
        }
        return breach(
            Breach.Rule.ENDPOINT_COMPARABILITY,
            lead + " and is not ordered with " + name(before(source, writer) ? reader : source),
            reader,
            source,
            writer);
      }
    }
    throw new IllegalStateException("a read fails the quick check, yet satisfies the rules");
  }

  private String reading(int read, int source) {
    Operation op = history.operation(form.readOp(read));
    boolean missed = history.isMissed(form.readOp(read));
    String seen =
        name(form.node(history.owner(form.readOp(read))))
            + (missed
                ? " scanned and did not find " + op.key()
                : " read " + op.key() + " = " + op.value());
    return form.isImplied(read)
        ? seen + ", so " + name(form.reader(read)) + " appended right after " + name(source)
        : seen + (missed ? " in the version from " : " from ") + name(source);
  }

  private String name(int node) {
    return node == NormalForm.INITIAL
        ? "the initial state"
        : history.id(form.transaction(node)).toString();
  }

  private Breach breach(Breach.Rule rule, String message, int... nodes) {
    return new Breach(
        rule, form.transactions(Arrays.stream(nodes).filter(node -> node >= 0).toArray()), message);
  }
}
