package dev.seriate.kernel.internal;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.NamedCondition;
import dev.seriate.history.internal.model.Range;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Scan;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges scans from their conditions and rows.
 *
 * <p>A recording numbers one read for each row of a scan and for each key that it missed, so that
 * witnesses and certificates can name them. The kernel does not take that list on trust. It works
 * out here which rows are stray and which keys were missed, and {@link Reads#serves} evaluates the
 * condition itself. A difference is a fault of this program, whatever the evidence.
 */
final class ScanCheck {
  /** So few keys are sooner tried than looked up by value. */
  private static final int FEW_KEYS = 64;

  private final Recording history;

  /** For each key, the latest scan that read it, counted from 1. */
  private final int[] readBy;

  private int scans;

  /** The first read of the latest scan, or of the scans that it is at once with. */
  private int firstAtOnce;

  ScanCheck(Recording history) {
    this.history = history;
    readBy = new int[history.scans().isEmpty() ? 0 : history.keys().size()];
  }

  /** Checks that each scan has the reads that it made, and no others. */
  static void all(Recording history, boolean missesBind) {
    if (history.scans().isEmpty()) {
      return;
    }
    ScanCheck check = new ScanCheck(history);
    Candidates candidates = new Candidates(history);
    for (Scan scan : history.scans().all()) {
      if (check.hasOnlyTrueReads(scan)
          && missesBind
          && history.status(scan.transaction()) == Status.COMMITTED) {
        for (int key : candidates.of(scan.filter(history.keys()))) {
          check.require(check.readBy[key] == check.scans, scan);
        }
      }
    }
  }

  /** Checks that a transaction's scans made each read that is numbered for them. */
  void noFalseReads(int t) {
    history.scans().by(t).forEach(this::hasOnlyTrueReads);
  }

  /**
   * Throws if a read is not one that the scan made. Returns false if it has a row that it cannot
   * have.
   */
  private boolean hasOnlyTrueReads(Scan scan) {
    Filter filter = scan.filter(history.keys());
    int misses = scan.firstOp() + scan.rows();
    boolean possible = true;
    scans++;
    firstAtOnce = scan.atOnce() ? firstAtOnce : scan.firstOp();
    require(misses <= scan.endOp(), scan);
    for (int op = scan.firstOp(); op < scan.endOp(); op++) {
      Value key = history.keys().get(history.key(op));
      boolean twice = readBy[history.key(op)] == scans;
      boolean stray =
          op < misses
              && (twice || !filter.matches(key, history.versions().value(history.value(op))));
      readBy[history.key(op)] = scans;
      possible &= !stray;
      require(
          history.kind(op) == Recording.READ
              && history.isScanned(op)
              && history.isMissed(op) == op >= misses
              && history.isStray(op) == stray
              && history.isAtOnce(op) == op > firstAtOnce
              && (op < misses || (!twice && filter.keys().contains(key))),
          scan);
    }
    return possible;
  }

  private void require(boolean holds, Scan scan) {
    if (!holds) {
      throw new IllegalStateException(
          "a scan of "
              + history.id(scan.transaction())
              + " is taken for other reads than its condition and rows give");
    }
  }

  /** Finds the keys that match a condition in some version. A scan binds nothing about the rest. */
  private static final class Candidates {
    private final Recording history;

    /** The versions, other than null, that each register starts with or is given. */
    private final Groups versions;

    /** The registers that have any, in the order of their names. */
    private final int[] keys;

    private final Map<Filter, int[]> known = new HashMap<>();

    /** The versions in the order of one field, or for null of the whole value. */
    private final Map<@Nullable String, int[]> byPart = new HashMap<>();

    Candidates(Recording history) {
      this.history = history;
      int[] owners = new int[history.versions().size()];
      Arrays.fill(owners, -1);
      IntStream.concat(
              IntStream.range(0, history.keys().size()).map(history::initialVersion),
              IntStream.range(0, history.opCount())
                  .filter(op -> history.kind(op) == Recording.WRITE)
                  .map(history::value))
          .filter(version -> !history.versions().isNull(version))
          .forEach(version -> owners[version] = history.versions().key(version));
      versions = Groups.ofIndexes(history.keys().size(), owners, owners.length);
      keys =
          sorted(
              IntStream.range(0, history.keys().size())
                  .filter(key -> versions.size(key) > 0)
                  .toArray(),
              history.keys()::get);
    }

    int[] of(Filter filter) {
      return filter.asksOfValues()
          ? known.computeIfAbsent(filter, this::byValues)
          : within(filter.keys(), keys, history.keys()::get);
    }

    private int[] byValues(Filter filter) {
      NamedCondition named = filter.where();
      if (named != null) {
        return named.keys().stream()
            .filter(filter.keys()::contains)
            .mapToInt(history.keys()::find)
            .filter(key -> key >= 0 && matchesOnce(key, filter))
            .toArray();
      }
      int[] inRange = within(filter.keys(), keys, history.keys()::get);
      IntFunction<Value> value = history.versions()::value;
      String field = filter.leadingField();
      if (inRange.length > FEW_KEYS && !filter.range(field).isAll()) {
        IntFunction<Value> part = version -> Filter.part(value.apply(version), field);
        int[] held =
            within(
                filter.range(field),
                byPart.computeIfAbsent(field, fresh -> sorted(versions.items().clone(), part)),
                part);
        if (held.length < inRange.length) {
          return Arrays.stream(held)
              .filter(
                  version ->
                      filter.matches(
                          history.keys().get(history.versions().key(version)),
                          value.apply(version)))
              .map(history.versions()::key)
              .toArray();
        }
      }
      return Arrays.stream(inRange).filter(key -> matchesOnce(key, filter)).toArray();
    }

    private boolean matchesOnce(int key, Filter filter) {
      for (int i = versions.start(key); i < versions.end(key); i++) {
        if (filter.matchesValue(
            history.keys().get(key), history.versions().value(versions.item(i)))) {
          return true;
        }
      }
      return false;
    }

    private static int[] sorted(int[] items, IntFunction<Value> value) {
      IntArrays.mergeSort(items, (a, b) -> Range.compare(value.apply(a), value.apply(b)));
      return items;
    }

    private static int[] within(Range range, int[] sorted, IntFunction<Value> value) {
      return Arrays.copyOfRange(
          sorted,
          count(sorted, item -> range.side(value.apply(item)) < 0),
          count(sorted, item -> range.side(value.apply(item)) <= 0));
    }

    /** Counts the items that pass a test, all of which stand before the others. */
    private static int count(int[] items, IntPredicate test) {
      int count = 0;
      for (int step = Integer.highestOneBit(items.length); step > 0; step >>= 1) {
        count += count + step <= items.length && test.test(items[count + step - 1]) ? step : 0;
      }
      return count;
    }
  }
}
