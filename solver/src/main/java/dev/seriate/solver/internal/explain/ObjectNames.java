package dev.seriate.solver.internal.explain;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Subject;
import dev.seriate.solver.internal.core.Core;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Names a violation in the terms of a register, a mutex or a set. A core may keep only half of a
 * swap, so each of its transactions is looked up in the whole history.
 */
final class ObjectNames {
  private static final int LONGEST_VALUE = 60;

  private final Recording whole;
  private final Core core;
  private final Anomaly plain;

  /** The core's transactions that may have taken effect, as the whole history numbers them. */
  private final int[] members;

  /** The whole history's operations that are the core's committed reads. */
  private final int[] reads;

  private ObjectNames(Recording whole, Core core, Anomaly plain) {
    this.whole = whole;
    this.core = core;
    this.plain = plain;
    Recording part = core.history();
    int[] inWhole =
        IntStream.range(0, part.size()).map(t -> whole.find(part.id(t).toString())).toArray();
    members =
        Arrays.stream(inWhole)
            .filter(t -> whole.status(t) != Status.ABORTED && ops(t).findAny().isPresent())
            .toArray();
    reads =
        IntStream.range(0, part.opCount())
            .filter(op -> part.isRead(op) && part.status(part.owner(op)) == Status.COMMITTED)
            .flatMap(
                op -> {
                  int key = whole.keys().find(part.keys().get(part.key(op)));
                  return ops(inWhole[part.owner(op)])
                      .filter(same -> whole.key(same) == key)
                      .limit(1);
                })
            .toArray();
  }

  /** Returns the object's own name for a violation, or the plain one if none is sure to fit. */
  static Anomaly refined(Anomaly plain, Recording whole, Core core) {
    // A larger core may hold operations that have no part in any violation. A count does not mind.
    if (whole.subject() == Subject.TRANSACTIONS
        || !(core.minimal() || whole.subject() == Subject.MUTEX)) {
      return plain;
    }
    ObjectNames names = new ObjectNames(whole, core, plain);
    return names.reads.length == 0
        ? plain
        : switch (whole.subject()) {
          case MUTEX -> names.ofMutex();
          case SET -> names.ofSet();
          default -> names.ofRegister();
        };
  }

  private Anomaly ofRegister() {
    int read = latest(Arrays.stream(reads), op -> whole.start(whole.owner(op)));
    int reader = whole.owner(read);
    int old = whole.value(read);
    int newer =
        latest(
            Arrays.stream(members)
                .filter(
                    t ->
                        whole.key(last(t)) == whole.key(read)
                            && whole.value(last(t)) != old
                            && precedes(t, reader)),
            whole::end);
    if (newer >= 0 && wasHeld(read, newer)) {
      int shown = last(newer);
      String since =
          ", though "
              + name(newer)
              + " had "
              + (whole.isRead(shown) ? "read " : "written ")
              + value(shown)
              + " before "
              + name(reader)
              + " began.";
      if (whole.isSwap(read)) {
        return named("lost write", name(reader) + " swapped from " + value(read) + since);
      }
      boolean seen =
          committedReads(whole.key(read))
              .anyMatch(
                  op -> whole.value(op) == whole.value(shown) && !precedes(whole.owner(op), newer));
      return named(
          "stale read",
          name(reader)
              + " read "
              + value(read)
              + since
              + (seen
                  ? ""
                  : " Nothing shows " + value(shown) + " afterwards, so that write may be lost."));
    } else if (reads.length > 1
        && plain.name().startsWith("lost update")
        && Arrays.stream(reads).allMatch(op -> whole.isSwap(op) && whole.value(op) == old)) {
      return named(
          "lost write",
          names(reads)
              + " each swapped from "
              + value(read)
              + ", which the register cannot have held again for each, so one undid another's write unseen.");
    }
    return plain;
  }

  /**
   * Returns whether the core shows the value of a read in the register before a transaction ended.
   */
  private boolean wasHeld(int read, int before) {
    int version = whole.value(read);
    return version == whole.initialVersion(whole.key(read))
        || Arrays.stream(members)
            .anyMatch(
                t ->
                    t != whole.owner(read)
                        && whole.status(t) == Status.COMMITTED
                        && whole.value(last(t)) == version
                        && !precedes(before, t));
  }

  private Anomaly ofMutex() {
    boolean acquires = acquires(whole.owner(reads[0]));
    if (!core.minimal()
        || Arrays.stream(reads).anyMatch(op -> acquires(whole.owner(op)) != acquires)) {
      return byCount(whole.key(reads[0]));
    }
    int[] alike =
        Arrays.stream(members)
            .filter(t -> whole.status(t) == Status.COMMITTED && acquires(t) == acquires)
            .map(whole::firstOp)
            .toArray();
    if (acquires) {
      return named(
          "two holders",
          names(alike)
              + " each acquired the mutex, with "
              + (alike.length == 2 ? "no release" : "too few releases")
              + " that could come between them.");
    }
    return named(
        "release without a holder",
        alike.length == 1
            ? names(alike) + " released the mutex, though nobody held it."
            : names(alike)
                + " each released the mutex, with "
                + (alike.length == 2 ? "no acquire" : "too few acquires")
                + " that could come between them.");
  }

  /** Finds the first moment by which more of one kind have ended than the other kind allows. */
  private Anomaly byCount(int key) {
    int[] all =
        IntStream.range(0, whole.size())
            .filter(t -> whole.status(t) != Status.ABORTED && whole.key(whole.firstOp(t)) == key)
            .toArray();
    long[][] starts = new long[2][];
    Arrays.setAll(
        starts,
        kind ->
            Arrays.stream(all)
                .filter(t -> acquires(t) == (kind == 0))
                .mapToLong(whole::start)
                .sorted()
                .toArray());
    int[] begun = new int[2];
    int[] ended = new int[2];
    // Transactions are numbered in the order of their completions.
    for (int t : all) {
      int kind = acquires(t) ? 0 : 1;
      int other = 1 - kind;
      if (whole.status(t) == Status.COMMITTED) {
        while (begun[other] < starts[other].length && starts[other][begun[other]] <= whole.end(t)) {
          begun[other]++;
        }
        // The mutex starts free, which allows one acquire.
        if (++ended[kind] > begun[other] + other) {
          return named(
              kind == 0 ? "two holders" : "release without a holder",
              "When "
                  + name(t)
                  + " ended, "
                  + ended[kind]
                  + (kind == 0 ? " acquires" : " releases")
                  + " had succeeded, but only "
                  + begun[other]
                  + (kind == 0 ? " releases" : " acquires")
                  + " could have.");
        }
      }
    }
    return plain;
  }

  private boolean acquires(int t) {
    return whole.versions().value(whole.value(last(t))).equals(new Value.Text(Subject.HELD));
  }

  /** As in Jepsen's set-full, an element is lost if the read that began last lacks it. */
  private Anomaly ofSet() {
    for (int miss : Arrays.stream(reads).filter(whole::isMissed).toArray()) {
      int key = whole.key(miss);
      int reader = whole.owner(miss);
      for (int t : members) {
        if (precedes(t, reader)
            && ops(t).anyMatch(op -> whole.key(op) == key && !whole.isMissed(op))) {
          int last = latest(committedReads(key), op -> whole.start(whole.owner(op)));
          String missed =
              name(reader)
                  + " did not find the element "
                  + spell(whole.keys().get(key))
                  + ", though "
                  + name(t)
                  + " had "
                  + (whole.isRead(last(t)) ? "found" : "added")
                  + " it before "
                  + name(reader)
                  + " began. ";
          return whole.isMissed(last)
              ? named(
                  "lost element",
                  missed
                      + (last == miss
                          ? "That is the last read"
                          : "The last read, " + name(whole.owner(last)) + ", lacks it too")
                      + ", so it is lost.")
              : named(
                  "stale read",
                  missed
                      + "The last read, "
                      + name(whole.owner(last))
                      + ", has it, so "
                      + name(reader)
                      + " is stale.");
        }
      }
    }
    return plain;
  }

  private IntStream committedReads(int key) {
    return IntStream.range(0, whole.opCount())
        .filter(
            op ->
                whole.key(op) == key
                    && whole.isRead(op)
                    && whole.status(whole.owner(op)) == Status.COMMITTED);
  }

  private IntStream ops(int t) {
    return IntStream.range(whole.firstOp(t), whole.firstOp(t + 1));
  }

  private int last(int t) {
    return whole.firstOp(t + 1) - 1;
  }

  /** Returns whether one transaction surely took effect before another began. */
  private boolean precedes(int a, int b) {
    return whole.status(a) == Status.COMMITTED
        && (whole.end(a) < whole.start(b)
            || (a < b && whole.session(a) >= 0 && whole.session(a) == whole.session(b)));
  }

  /** Returns the last item of those with the greatest time, or -1. */
  private static int latest(IntStream items, IntToLongFunction time) {
    return items.reduce((a, b) -> time.applyAsLong(b) >= time.applyAsLong(a) ? b : a).orElse(-1);
  }

  private Anomaly named(String name, String gist) {
    return new Anomaly(name + Anomaly.mark(core.needs()), plain.adya(), gist);
  }

  private String name(int t) {
    return Literals.mention(whole.id(t));
  }

  private String names(int[] ops) {
    return ops.length > 4
        ? ops.length + " operations"
        : Phrases.join(" and ", Arrays.stream(ops).mapToObj(op -> name(whole.owner(op))).toList());
  }

  private String value(int op) {
    return spell(whole.versions().value(whole.value(op)));
  }

  private static String spell(Value value) {
    return Phrases.cut(Literals.spell(value), LONGEST_VALUE);
  }
}
