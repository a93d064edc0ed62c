package dev.seriate.harness.internal;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.workloads.internal.Draft;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Keeps the transactions of a recording, in stripes by session, so that threads share no lock.
 *
 * <p>A transaction is locked by itself while it changes. Two that overlap cannot be in one session,
 * so the later gets a session beside it.
 */
public final class Ledger {
  private static final int STRIPES = 256;
  private static final int SPREAD = 17;

  /**
   * While a reader drains the ledger, a stripe with so many ended transactions makes its sessions
   * wait.
   */
  private static final int MOST_WAITING = 4096;

  private final Stripe[] stripes = new Stripe[STRIPES];
  private final boolean drained;
  private final long origin = System.nanoTime();
  private volatile boolean closed;

  /** An open transaction, and where it is kept. */
  public record Entry(Draft draft, Value session, Stripe stripe) {}

  /** The transactions of some sessions. */
  public static final class Stripe {
    /**
     * Made on first use, by the thread that uses them, so that they lie apart from those of other
     * threads.
     */
    private Map<Value, Draft> open = Map.of();

    private List<Draft> ended = List.of();
    private boolean used;
  }

  /** Takes whether somebody will keep calling {@link #drain}. */
  public Ledger(boolean drained) {
    this.drained = drained;
    Arrays.setAll(stripes, i -> new Stripe());
  }

  private long now() {
    return System.nanoTime() - origin;
  }

  /** Opens a transaction. A session must always come with the same hash. */
  public Entry begin(Value session, long hash) {
    // Threads have consecutive ids, and neighbouring stripes share a cache line.
    Stripe stripe = stripes[Math.floorMod(SPREAD * hash, STRIPES)];
    Draft draft = new Draft(Value.NULL);
    draft.setStatus(Status.UNKNOWN);
    synchronized (stripe) {
      awaitRoom(stripe);
      if (closed) {
        throw new IllegalStateException("the recorder is closed");
      }
      if (!stripe.used) {
        stripe.open = new HashMap<>();
        stripe.ended = new ArrayList<>();
        stripe.used = true;
      }
      Value free = session;
      for (int beside = 2; stripe.open.putIfAbsent(free, draft) != null; beside++) {
        free = new Value.Text(session + "+" + beside);
      }
      draft.setSession(free);
      draft.setStart(now());
      return new Entry(draft, free, stripe);
    }
  }

  private void awaitRoom(Stripe stripe) {
    try {
      while (drained && !closed && stripe.ended.size() >= MOST_WAITING) {
        stripe.wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Ends a transaction. After {@link #close} it stays unknown, since what it saw may be missing.
   */
  public void end(Entry entry, Status status) {
    synchronized (entry.stripe) {
      if (!closed) {
        entry.draft.setStatus(status);
        entry.draft.setEnd(now());
        entry.stripe.open.remove(entry.session);
        entry.stripe.ended.add(entry.draft);
      }
    }
  }

  public void close() {
    closed = true;
    for (Stripe stripe : stripes) {
      synchronized (stripe) {
        stripe.notifyAll();
      }
    }
  }

  /** Takes away the transactions that have ended, in the order of their ends. */
  public List<Draft> drain() {
    List<Draft> all = new ArrayList<>();
    for (Stripe stripe : stripes) {
      synchronized (stripe) {
        if (!stripe.ended.isEmpty()) {
          all.addAll(stripe.ended);
          stripe.ended = new ArrayList<>();
          stripe.notifyAll();
        }
      }
    }
    return byEnd(all);
  }

  /**
   * Copies all as they are now. One that ends meanwhile is unknown, since what it saw may be
   * missing.
   */
  public List<Draft> snapshot() {
    long cut = now();
    List<Draft> all = new ArrayList<>();
    for (Stripe stripe : stripes) {
      synchronized (stripe) {
        for (Draft draft :
            Stream.concat(stripe.ended.stream(), stripe.open.values().stream()).toList()) {
          synchronized (draft) {
            all.add(draft.copy());
          }
        }
      }
    }
    all.stream()
        .filter(draft -> draft.end().orElse(cut) > cut)
        .forEach(draft -> draft.setStatus(Status.UNKNOWN));
    return byEnd(all);
  }

  private static List<Draft> byEnd(List<Draft> drafts) {
    drafts.sort(Comparator.comparingLong(draft -> draft.end().orElse(Long.MAX_VALUE)));
    return drafts;
  }
}
