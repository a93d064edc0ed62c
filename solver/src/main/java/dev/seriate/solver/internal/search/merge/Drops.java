package dev.seriate.solver.internal.search.merge;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The waits that were dropped on the way to the present suffix, and which of them to regret. */
final class Drops {
  private final Queues queues;
  private final Window window;
  private final Suffix suffix;
  private final Contention contention;
  private final Corrections corrections;

  private final List<Drop> all = new ArrayList<>();
  private final @Nullable Drop[] latestOfKey;

  /**
   * That at some step a place did not wait for another.
   *
   * @param strength what the wait had, its correction included
   * @param earlier the drop before it on the same key
   */
  record Drop(
      int step,
      int place,
      int other,
      int key,
      boolean ofReader,
      int strength,
      int correction,
      @Nullable Drop earlier) {
    /** Returns what speaks against waiting after all, which grows each time that is tried. */
    long cost() {
      return 2L * correction - strength;
    }
  }

  Drops(
      Queues queues, Window window, Suffix suffix, Contention contention, Corrections corrections) {
    this.queues = queues;
    this.window = window;
    this.suffix = suffix;
    this.contention = contention;
    this.corrections = corrections;
    latestOfKey = new Drop[queues.history.keys().size()];
  }

  void drop(int place, Waits.Wait wait) {
    Drop drop =
        new Drop(
            suffix.size,
            place,
            wait.place,
            wait.key,
            wait.kind == Waits.Kind.READER,
            wait.strength,
            corrections.get(place, wait.place),
            latestOfKey[wait.key]);
    all.add(drop);
    latestOfKey[wait.key] = drop;
    corrections.set(place, wait.place, Corrections.DROPPED);
  }

  /** Takes back the steps from one on, and the drops made then. */
  void returnTo(int step) {
    suffix.returnTo(step);
    while (!all.isEmpty() && all.get(all.size() - 1).step >= step) {
      Drop drop = all.remove(all.size() - 1);
      corrections.set(drop.place, drop.other, drop.correction);
      latestOfKey[drop.key] = drop.earlier;
    }
  }

  /**
   * Returns the cheapest choice that may have led to a head's wait, or null.
   *
   * @param head the place that waits, or -1 for t0
   * @param thorough whether to search the suffix for a source that went too soon
   */
  @Nullable Drop suspect(int head, Waits.Wait wait, boolean thorough) {
    boolean need = wait.kind == Waits.Kind.NEED;
    if (!need && wait.kind != Waits.Kind.WRITER) {
      return null;
    }
    int step = need ? suffix.neededSince[wait.key] : suffix.size;
    int reader = need ? suffix.steps[step] : head;
    Drop early = null;
    Drop passed = null;
    for (Drop drop = latestOfKey[wait.key];
        drop != null && drop.step > step - contention.depth;
        drop = drop.earlier) {
      if (drop.ofReader && drop.other == reader && queues.isTaken(drop.place)) {
        early = cheaper(early, drop);
      } else if (need
          && !drop.ofReader
          && queues.isTaken(drop.place)
          && !queues.isTaken(drop.other)) {
        passed = cheaper(passed, drop);
      }
    }
    if (passed == null && need && head >= 0) {
      passed = unweighed(step, writerAt(head, wait.key), suffix.size, wait.key);
    }
    return cheaper(passed, early == null && thorough ? earlySource(reader, step, wait) : early);
  }

  /** Returns the head if it writes a key, and else its likeliest source. */
  private int writerAt(int head, int key) {
    int source =
        queues.version(head, key, true) >= 0
            ? 0
            : window.nearestWrite(key, queues.version(head, key, false), head);
    return source == 0 ? head : window.accesses[source + Window.PLACE];
  }

  private @Nullable Drop earlySource(int reader, int step, Waits.Wait wait) {
    for (int at = step - 1; at >= Math.max(0, step - contention.depth); at--) {
      if (suffix.mayWrite(at, wait.key)
          && queues.version(suffix.steps[at], wait.key, true) == wait.version
          && queues.session(suffix.steps[at]) != queues.session(reader)) {
        return unweighed(at, reader, step, wait.key);
      }
    }
    return null;
  }

  /** Stands for a wait that seemed too unlikely to be worth having, the more so the further off. */
  private Drop unweighed(int step, int other, int otherStep, int key) {
    int correction = Math.max(0, corrections.get(suffix.steps[step], other));
    return new Drop(
        step,
        suffix.steps[step],
        other,
        key,
        false,
        correction - contention.horizon / 2 - (otherStep - step),
        correction,
        null);
  }

  /** Returns the cheaper of those that can still be taken back. */
  @Nullable Drop cheaper(@Nullable Drop best, @Nullable Drop other) {
    Drop first = best != null && suffix.canReturnTo(best.step) ? best : null;
    return other != null
            && suffix.canReturnTo(other.step)
            && (first == null || other.cost() < first.cost())
        ? other
        : first;
  }
}
