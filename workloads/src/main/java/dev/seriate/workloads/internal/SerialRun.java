package dev.seriate.workloads.internal;

import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Filter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A history with a known answer: transactions run one at a time, and the record then hides that
 * order as far as its options say. It is strictly serializable unless a violation is planted.
 */
public final class SerialRun {
  /** Jepsen moves on to a fresh list at about this length. */
  private static final int LIST_LENGTH = 32;

  private static final int TICKS = 10;
  private static final int SCANNED_KEYS = 20;

  private final Shape workload;
  private final Set<Option> options;
  private final int values;
  private final SplittableRandom random;
  private final Map<Integer, Long> registers = new HashMap<>();
  private final Map<Integer, List<Long>> lists = new HashMap<>();
  private final int[] generations;
  private long fresh;

  /** What the record shows. With no option of listing, it is in the serial order. */
  public enum Option {
    SESSIONS,
    TIMES,
    /** Appends in place of writes, with unknown outcomes that retire their process. */
    LISTS,
    /** Lists the transactions session by session. */
    BY_SESSION,
    /** Lists each transaction up to a session's turn away from its place. */
    ROUGHLY_ORDERED,
    /** Lists the transactions in any order; it makes sense only without sessions. */
    SHUFFLED,
    /** Adds, halfway through, a violation that only a case split shows. */
    VIOLATION,
    /**
     * A fifth of the transactions start with a scan of 20 keys, and a fifth of the writes delete.
     */
    SCANS,
    /** With scans: each asks for a random range of values too. */
    BY_VALUE,
    /** With lists: adds a write skew a hundredth before the end. */
    LATE_SKEW
  }

  private record Listed(long place, Draft draft) {}

  private SerialRun(Shape workload, int values, Set<Option> options, long seed) {
    this.workload = workload;
    this.values = values;
    this.options = options;
    random = new SplittableRandom(seed);
    generations = new int[workload.keys()];
  }

  /**
   * Generates a history.
   *
   * @param values how many different values are written, or 0 for a new one each time
   */
  public static List<Draft> generate(
      int transactions, Shape workload, int values, Set<Option> options, long seed) {
    List<Listed> listed = new ArrayList<>(transactions);
    new SerialRun(workload, values, options, seed).run(transactions, listed::add);
    listed.sort(Comparator.comparingLong(Listed::place));
    return listed.stream().map(Listed::draft).toList();
  }

  /** Hands over the transactions in the serial order, and keeps none. */
  public static void stream(
      int transactions,
      Shape workload,
      int values,
      Set<Option> options,
      long seed,
      Consumer<Draft> out) {
    new SerialRun(workload, values, options, seed)
        .run(transactions, listed -> out.accept(listed.draft));
  }

  private void run(int transactions, Consumer<Listed> out) {
    Programs programs = new Programs(workload);
    int sessions = workload.sessions();
    int[] processes = IntStream.range(0, sessions).toArray();
    long[] places = new long[sessions];
    for (int t = 0; t < transactions; t++) {
      int session = random.nextInt(sessions);
      Draft draft = new Draft(t);
      int skewed =
          options.contains(Option.LATE_SKEW) ? t - (transactions - transactions / 100 - 2) : -1;
      boolean unknown = options.contains(Option.LISTS) && random.nextInt(200) == 0;
      if (skewed == 0 || skewed == 1) {
        unknown = false;
        draft
            .add(Operation.Kind.READ, -1 - skewed, List.of())
            .add(Operation.Kind.APPEND, -2 + skewed, 1);
      }
      if (options.contains(Option.SCANS) && random.nextInt(5) == 0) {
        scan(draft);
      }
      execute(programs.next(random), draft, !unknown || random.nextBoolean());
      draft.setStatus(unknown ? Status.UNKNOWN : Status.COMMITTED);
      plant(t - transactions / 2, draft);
      if (options.contains(Option.SESSIONS)) {
        draft.setSession(processes[session]);
        processes[session] += unknown ? sessions : 0;
      }
      if (options.contains(Option.TIMES)) {
        draft.setStart((long) TICKS * t - random.nextInt(TICKS * sessions / 2));
        draft.setEnd((long) TICKS * t + random.nextInt(TICKS * sessions / 2));
      }
      places[session] =
          options.contains(Option.ROUGHLY_ORDERED)
              ? Math.max(places[session], t + random.nextInt(sessions))
              : options.contains(Option.BY_SESSION)
                  ? session
                  : options.contains(Option.SHUFFLED) ? random.nextLong() : t;
      out.accept(new Listed(places[session], draft));
    }
  }

  private void execute(List<Programs.Access> program, Draft draft, boolean takesEffect) {
    for (Programs.Access access : program) {
      if (options.contains(Option.LISTS)) {
        int key = access.key() + workload.keys() * generations[access.key()];
        List<Long> list = lists.computeIfAbsent(key, none -> new ArrayList<>());
        draft.add(
            access.write() ? Operation.Kind.APPEND : Operation.Kind.READ,
            key,
            access.write() ? ++fresh : list);
        if (access.write() && takesEffect) {
          list.add(fresh);
        }
        if (list.size() == LIST_LENGTH) {
          lists.remove(key);
          generations[access.key()]++;
        }
      } else if (access.write() && options.contains(Option.SCANS) && random.nextInt(5) == 0) {
        registers.remove(access.key());
        draft.add(Operation.Kind.DELETE, access.key(), null);
      } else if (access.write()) {
        registers.put(access.key(), nextValue());
        draft.add(Operation.Kind.WRITE, access.key(), registers.get(access.key()));
      } else {
        draft.add(Operation.Kind.READ, access.key(), registers.get(access.key()));
      }
    }
  }

  /** Values that scans ask for are spread over all the positive integers, and still all differ. */
  private long nextValue() {
    return values > 0
        ? 1 + random.nextInt(values)
        : options.contains(Option.BY_VALUE) ? Long.reverse(++fresh) >>> 1 : ++fresh;
  }

  private void scan(Draft draft) {
    int first = random.nextInt(workload.keys());
    Filter filter = Filter.ALL.with("keys", Value.of(List.of(first, first + SCANNED_KEYS - 1)));
    if (options.contains(Option.BY_VALUE)) {
      filter =
          filter.with(
              "values",
              Value.of(
                  random
                      .longs(2, 1, values > 0 ? values + 1 : Long.MAX_VALUE)
                      .sorted()
                      .boxed()
                      .toList()));
    }
    List<List<Object>> rows = new ArrayList<>();
    for (int key = first; key < first + SCANNED_KEYS; key++) {
      if (filter.matchesValue(Value.of(key), Value.of(registers.get(key)))) {
        rows.add(List.of(key, Objects.requireNonNull(registers.get(key))));
      }
    }
    draft.add(Operation.Kind.SCAN, filter.toValue(), rows);
  }

  /**
   * Two blind writers of x and two of y; each reader sees one write and follows the other key's.
   */
  private void plant(int index, Draft draft) {
    if (!options.contains(Option.VIOLATION) || index < 0 || index >= 8) {
      return;
    }
    draft.setStatus(Status.COMMITTED);
    int writer = index % 4;
    draft.add(
        index < 4 ? Operation.Kind.WRITE : Operation.Kind.READ, writer < 2 ? "x" : "y", writer);
    if (index < 4) {
      draft.add(Operation.Kind.WRITE, "seen" + writer, 1);
    } else {
      draft
          .add(Operation.Kind.READ, "seen" + (writer < 2 ? 2 : 0), 1)
          .add(Operation.Kind.READ, "seen" + (writer < 2 ? 3 : 1), 1);
    }
  }
}
