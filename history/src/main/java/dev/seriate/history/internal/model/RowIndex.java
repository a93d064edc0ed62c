package dev.seriate.history.internal.model;

import dev.seriate.history.Value;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the keys and versions that could match a condition, without a look at the others. */
final class RowIndex {
  /** So few keys are sooner tried than looked up by value. */
  private static final int FEW_KEYS = 64;

  private final Names keys;
  private final Versions versions;

  /** The registers that ever hold a value, and the lists, each in the order of their names. */
  private final int[] registers;

  private final int[] lists;
  private final int[] ranks;

  /** The versions other than null. Those of a key are sorted once a condition asks of values. */
  private final Groups versionsOfKey;

  private final BitSet sortedKeys = new BitSet();

  /** The versions in the order of one field, or for null of the whole value. */
  private final Map<@Nullable String, int[]> byPart = new HashMap<>();

  /** For a condition on values alone, the ranks of the keys that could match it, ascending. */
  private final Map<Filter, int[]> ranksOfFilter = new HashMap<>();

  RowIndex(Names keys, Versions versions, BitSet isList) {
    this.keys = keys;
    this.versions = versions;
    int[] owners = new int[versions.size()];
    Arrays.setAll(
        owners, v -> versions.isNull(v) || isList.get(versions.key(v)) ? -1 : versions.key(v));
    versionsOfKey = Groups.ofIndexes(keys.size(), owners, owners.length);
    registers =
        sorted(
            IntStream.range(0, keys.size()).filter(key -> versionsOfKey.size(key) > 0).toArray(),
            keys::get);
    lists = sorted(isList.stream().toArray(), keys::get);
    ranks = new int[keys.size()];
    for (int rank = 0; rank < registers.length; rank++) {
      ranks[registers[rank]] = rank;
    }
  }

  private static int[] sorted(int[] items, IntFunction<Value> value) {
    IntArrays.mergeSort(items, (a, b) -> Range.compare(value.apply(a), value.apply(b)));
    return items;
  }

  /** Returns the first place of a sorted stretch whose item is past a side of a range. */
  private static int after(
      int side, Range range, int[] items, int from, int to, IntFunction<Value> value) {
    int low = from;
    for (int high = to; low < high; ) {
      int middle = (low + high) >>> 1;
      if (Integer.signum(range.side(value.apply(items[middle]))) <= side) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns a list whose key is in a range, or -1. */
  int listIn(Range range) {
    int first = after(-1, range, lists, 0, lists.length, keys::get);
    return first < lists.length && range.contains(keys.get(lists[first])) ? lists[first] : -1;
  }

  /** Returns how many of the registers that ever hold a value stand before a range. */
  int firstRank(Range range) {
    return after(-1, range, registers, 0, registers.length, keys::get);
  }

  /** Returns how many stand before a range or in it. */
  int endRank(Range range) {
    return after(0, range, registers, 0, registers.length, keys::get);
  }

  /** Returns the ranks of the registers that have a version which passes a test. */
  BitSet ranksWith(BiPredicate<Value, Value> test) {
    BitSet found = new BitSet();
    for (int version : versionsOfKey.items()) {
      int key = versions.key(version);
      if (!found.get(ranks[key]) && test.test(keys.get(key), versions.value(version))) {
        found.set(ranks[key]);
      }
    }
    return found;
  }

  int[] versionsMatching(Filter filter) {
    return Arrays.stream(candidates(filter))
        .flatMap(key -> Arrays.stream(versionsOfKey.get(key)))
        .filter(version -> matches(filter, version))
        .toArray();
  }

  /** Returns whether some key has a version that a named condition lists. */
  boolean holdsAny(NamedCondition named) {
    return holders(named)
        .flatMap(key -> Arrays.stream(versionsOfKey.get(key)))
        .anyMatch(version -> named.test(keys.get(versions.key(version)), versions.value(version)));
  }

  private IntStream holders(NamedCondition named) {
    return named.keys().stream()
        .mapToInt(keys::find)
        .filter(key -> key >= 0 && versionsOfKey.size(key) > 0);
  }

  private boolean matches(Filter filter, int version) {
    return filter.matchesValue(keys.get(versions.key(version)), versions.value(version));
  }

  /** Returns keys in the order of their names, among them all that could match. */
  int[] candidates(Filter filter) {
    int from = firstRank(filter.keys());
    int to = endRank(filter.keys());
    int[] found =
        filter.asksOfValues() && to - from > FEW_KEYS
            ? ranksByValue(filter.withKeys(Range.ALL), to - from)
            : null;
    if (found == null) {
      return Arrays.copyOfRange(registers, from, to);
    }
    return Arrays.stream(
            found, Groups.lastAtMost(found, from - 1) + 1, Groups.lastAtMost(found, to - 1) + 1)
        .map(rank -> registers[rank])
        .toArray();
  }

  /** Returns the ranks of the keys with a matching version, unless some keys are sooner tried. */
  private int @Nullable [] ranksByValue(Filter filter, int keysInRange) {
    int[] known = ranksOfFilter.get(filter);
    if (known != null) {
      return known;
    }
    NamedCondition named = filter.where();
    if (named != null) {
      return ranksOfFilter.computeIfAbsent(
          filter, fresh -> holders(named).map(key -> ranks[key]).sorted().toArray());
    }
    String field = filter.leadingField();
    IntFunction<Value> part = version -> Filter.part(versions.value(version), field);
    int[] all = byPart.computeIfAbsent(field, fresh -> sorted(versionsOfKey.items().clone(), part));
    int from = after(-1, filter.range(field), all, 0, all.length, part);
    int to = after(0, filter.range(field), all, from, all.length, part);
    // Trying the keys means testing the fields of all their versions, and again for each scan.
    long tries = field == null ? keysInRange : (long) keysInRange * all.length / registers.length;
    if ((to - from) / Math.max(1, filter.modulus()) > tries) {
      return null;
    }
    int[] found =
        matching(filter, all, from, to)
            .intStream()
            .map(version -> ranks[versions.key(version)])
            .sorted()
            .distinct()
            .toArray();
    ranksOfFilter.put(filter, found);
    return found;
  }

  /** Returns the matches in a sorted stretch within the range of values, leaping by the modulus. */
  private IntList matching(Filter filter, int[] items, int from, int to) {
    IntList found = new IntArrayList();
    for (int at = from; at < to; ) {
      Value value = versions.value(items[at]);
      if (matches(filter, items[at])) {
        found.add(items[at++]);
      } else if (filter.fields() == null && value instanceof Value.Int number) {
        long gap =
            Math.floorMod(
                filter.remainder() - Math.floorMod(number.value(), filter.modulus()),
                filter.modulus());
        Value next =
            new Value.Int(
                number.value() + Math.min(gap, Long.MAX_VALUE - Math.max(0, number.value())));
        at = after(-1, new Range(next, Value.NULL), items, at + 1, to, versions::value);
      } else {
        at++;
      }
    }
    return found;
  }

  /** Returns a key's versions that match, in a form that is equal for equal sets. Empty if none. */
  IntList matchesOf(int key, Filter filter) {
    int[] items = versionsOfKey.items();
    int start = versionsOfKey.start(key);
    if (!sortedKeys.get(key)) {
      sortedKeys.set(key);
      System.arraycopy(
          sorted(versionsOfKey.get(key), versions::value),
          0,
          items,
          start,
          versionsOfKey.size(key));
    }
    int from = after(-1, filter.values(), items, start, versionsOfKey.end(key), versions::value);
    int to = after(0, filter.values(), items, from, versionsOfKey.end(key), versions::value);
    // Runs of neighbours, each as its first place and the one after its last.
    IntList runs = new IntArrayList(2);
    for (int at = from; at < to; at++) {
      int end = filter.isRanges() ? to : at;
      while (end < to && matches(filter, items[end])) {
        end++;
      }
      if (end > at) {
        runs.add(at);
        runs.add(end);
      }
      at = end;
    }
    return runs;
  }

  /** Returns whether some runs, as {@link #matchesOf} gives them, hold every version of a key. */
  boolean isEvery(int key, IntList runs) {
    return (runs.isEmpty() ? 0 : runs.getInt(1) - runs.getInt(0)) == versionsOfKey.size(key);
  }
}
