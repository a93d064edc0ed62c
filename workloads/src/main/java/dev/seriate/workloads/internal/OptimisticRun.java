package dev.seriate.workloads.internal;

import dev.seriate.history.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The history of an application on an optimistic store. Clients interleave: each reads a snapshot,
 * and later commits unless a key that it read has been written since. Only commits are recorded.
 * Without a slip their order is a strictly serializable one.
 */
public final class OptimisticRun {
  /** With uneven pace, the fastest client acts this many times as often as the slowest. */
  private static final double PACE_RATIO = 8;

  private final Application application;
  private final int keys;
  private final Set<Option> options;
  private final SplittableRandom random;
  private final Map<Integer, @Nullable Object> store = new HashMap<>();
  private final Map<Integer, Long> writtenAt = new HashMap<>();
  private final double[] cumulativePace;

  /** How the run goes, and what its record shows. */
  public enum Option {
    /** Lists by commit, with times. Otherwise the record is one log a client, without. */
    TIMED,
    /**
     * Lets one writer in the second half commit although a value that it read has changed. The
     * order of commits is then invalid, though another order may be valid.
     */
    SLIP,
    /** Gives the clients different paces. */
    UNEVEN
  }

  private record Running(int session, long start, Attempt attempt) {}

  private record Commit(Running running, long end) {}

  private OptimisticRun(
      Application application, int sessions, int keys, Set<Option> options, long seed) {
    this.application = application;
    this.keys = keys;
    this.options = options;
    random = new SplittableRandom(seed);
    List<Double> paces = new ArrayList<>();
    for (int session = 0; session < sessions; session++) {
      paces.add(
          options.contains(Option.UNEVEN)
              ? Math.pow(PACE_RATIO, session / Math.max(1.0, sessions - 1))
              : 1);
    }
    Collections.shuffle(paces, new Random(seed));
    cumulativePace = paces.stream().mapToDouble(Double::doubleValue).toArray();
    for (int session = 1; session < sessions; session++) {
      cumulativePace[session] += cumulativePace[session - 1];
    }
  }

  /** Returns a number of keys at which values recur often in a history of this size. */
  public static int usualKeys(int transactions) {
    return Math.max(20, transactions / 50);
  }

  /**
   * Generates a history.
   *
   * @throws IllegalArgumentException if a number is out of range, or no commit had the chance to
   *     slip
   */
  public static List<Draft> generate(
      Application application,
      int transactions,
      int sessions,
      int keys,
      Set<Option> options,
      long seed) {
    require("transactions", transactions, 1, 100_000_000);
    require("sessions", sessions, 1, 10_000);
    require("keys", keys, Application.LEAST_KEYS, 10_000_000);
    OptimisticRun run = new OptimisticRun(application, sessions, keys, options, seed);
    return run.list(run.commits(transactions));
  }

  private static void require(String name, int value, int least, int most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name + ": expected " + least + " to " + most + ", found " + value);
    }
  }

  private List<Commit> commits(int transactions) {
    List<Commit> commits = new ArrayList<>();
    Map<Integer, Running> open = new HashMap<>();
    boolean slipDue = options.contains(Option.SLIP);
    for (long now = 1; commits.size() < transactions; now++) {
      int session = nextSession();
      Running running = open.remove(session);
      if (running == null) {
        Attempt attempt = new Attempt(store::get);
        application.run(attempt, session, keys, random);
        open.put(session, new Running(session, now, attempt));
        continue;
      }
      boolean slips =
          slipDue && commits.size() >= transactions / 2 && writesOnStaleValue(running.attempt);
      if (slips || valid(running)) {
        slipDue &= !slips;
        for (Attempt.Step write : running.attempt.steps(Operation.Kind.WRITE)) {
          store.put(write.key(), write.value());
          writtenAt.put(write.key(), now);
        }
        commits.add(new Commit(running, now));
      }
    }
    if (slipDue) {
      throw new IllegalArgumentException(
          "slip: no writer in the second half met a conflict; use more transactions or sessions, or fewer keys");
    }
    return commits;
  }

  private int nextSession() {
    int found =
        Arrays.binarySearch(
            cumulativePace, random.nextDouble(cumulativePace[cumulativePace.length - 1]));
    return found >= 0 ? found : -found - 1;
  }

  private boolean valid(Running running) {
    return running.attempt.steps(Operation.Kind.READ).stream()
        .allMatch(read -> writtenAt.getOrDefault(read.key(), 0L) < running.start);
  }

  private boolean writesOnStaleValue(Attempt attempt) {
    return !attempt.steps(Operation.Kind.WRITE).isEmpty()
        && attempt.steps(Operation.Kind.READ).stream()
            .anyMatch(read -> !Objects.equals(read.value(), store.get(read.key())));
  }

  /** Names the transactions as listed, so that the names do not give the order of commits away. */
  private List<Draft> list(List<Commit> commits) {
    boolean timed = options.contains(Option.TIMED);
    if (!timed) {
      commits.sort(Comparator.comparingInt(commit -> commit.running.session));
    }
    List<Draft> drafts = new ArrayList<>();
    for (Commit commit : commits) {
      Draft draft = commit.running.attempt.draft("t" + (drafts.size() + 1));
      draft.setSession(commit.running.session);
      if (timed) {
        draft.setStart(commit.running.start);
        draft.setEnd(commit.end);
      }
      drafts.add(draft);
    }
    return drafts;
  }
}
