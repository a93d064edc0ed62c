package dev.seriate.solver.internal.search.guess;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.Recording;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Estimates when each transaction ran, from sessions that carry no times.
 *
 * <p>Time is cut into slots, and each transaction has a probability for each. One read of a
 * repeated value says little. But a session has hundreds of reads, and set against what the others
 * probably wrote in each slot, they show how far ahead or behind it is.
 *
 * <p>Each pass scores how well every access fits every slot, and then aligns each session as a
 * hidden Markov chain, by the forward-backward algorithm. That sharpens the times of the writes,
 * and so the next pass.
 */
public final class Alignment {
  /** The slots of time for each transaction of an average session. */
  private static final int SLOTS_PER_TURN = 2;

  /** The most pairs of a transaction and a slot. Each takes eight bytes. */
  private static final int MOST_CELLS = 20_000_000;

  /** The number of passes. After so many, the sessions hardly move. */
  private static final int PASSES = 12;

  /** A slot this much less likely than the average one is no longer looked at. */
  private static final float NEGLIGIBLE = 0.05f;

  /**
   * The least probability of a read in a slot where nobody seems to serve it, since the estimate of
   * its source may be wrong.
   */
  private static final float DOUBT = 0.01f;

  /** So many slots beyond the likely ones stay open, so that a session can still drift. */
  private static final int MARGIN = 4;

  private final NormalForm form;
  private final Groups sessions;
  private final Groups readersOfVersion;
  private final Groups versionsOfKey;
  private final int slots;

  /** By node and slot: how likely it is that it ran then, and how well its accesses fit there. */
  private final float[][] when;

  private final float[][] fit;

  /** For each node, the slots still looked at. */
  private final int[] from;

  private final int[] to;

  public Alignment(NormalForm form, int slots) {
    this.form = form;
    this.slots = slots;
    Recording history = form.history();
    int[] sessionOf = new int[form.size()];
    int count = history.sessions().size();
    for (int node = 0; node < sessionOf.length; node++) {
      int session = history.session(form.transaction(node));
      sessionOf[node] = session >= 0 ? session : count++;
    }
    sessions = Groups.ofIndexes(count, sessionOf, sessionOf.length);

    int[] read = IntStream.range(0, form.readCount()).map(form::readVersion).toArray();
    readersOfVersion =
        Groups.of(
            form.versionCount(),
            read,
            IntStream.range(0, read.length).map(form::reader).toArray(),
            read.length);
    int[] keys =
        IntStream.range(0, form.versionCount())
            .map(version -> readersOfVersion.size(version) > 0 ? form.keyOf(version) : -1)
            .toArray();
    versionsOfKey = Groups.ofIndexes(form.keyCount(), keys, keys.length);
    when = new float[form.size()][slots];
    fit = new float[form.size()][slots];
    from = new int[form.size()];
    to = new int[form.size()];
    Arrays.fill(to, slots);
    Arrays.stream(fit).forEach(row -> Arrays.fill(row, 1));
    alignSessions();
  }

  /**
   * Returns the nodes of a history with sessions in their estimated order, after all the passes.
   */
  public static int[] estimate(NormalForm form, Budget budget) {
    Tuning tuning = budget.tuning();
    Alignment alignment =
        new Alignment(
            form,
            (int)
                Math.min(
                    tuning.of(SLOTS_PER_TURN) * turns(form),
                    1 + tuning.of(MOST_CELLS) / form.size()));
    for (int pass = 1; pass <= tuning.of(PASSES); pass++) {
      budget.report("aligning the sessions, pass " + pass);
      alignment.refine(budget);
    }
    return alignment.order();
  }

  /** Returns about how many transactions a session has. */
  public static long turns(NormalForm form) {
    return 1L + form.size() / form.history().sessions().size();
  }

  /** Weighs all accesses against the current estimate, and aligns each session anew. */
  public void refine(Budget budget) {
    for (int node = 0; node < form.size(); node++) {
      Arrays.fill(fit[node], from[node], to[node], 1);
    }
    for (int key = 0; key < form.keyCount(); key++) {
      budget.check();
      weigh(key);
    }
    alignSessions();
  }

  private float[] sum(Groups nodes, int group) {
    float[] sum = new float[slots];
    for (int i = nodes.start(group); i < nodes.end(group); i++) {
      int node = nodes.item(i);
      float[] row = when[node];
      for (int slot = from[node]; slot < to[node]; slot++) {
        sum[slot] += row[slot];
      }
    }
    return sum;
  }

  private void weigh(int key) {
    if (versionsOfKey.size(key) == 0 || form.writersOfKey().size(key) == 0) {
      return;
    }
    // Writes arrive at random within a slot: a version lasts through it, or on average a share of
    // it.
    float[] writes = sum(form.writersOfKey(), key);
    float[] lasts = new float[slots];
    float[] share = new float[slots];
    for (int slot = 0; slot < slots; slot++) {
      writes[slot] += 1e-3f;
      lasts[slot] = (float) StrictMath.exp(-writes[slot]);
      share[slot] = (1 - lasts[slot]) / writes[slot];
    }
    float[] factor = new float[slots];
    float[] held = new float[slots];

    for (int version : versionsOfKey.get(key)) {
      float[] installs = sum(form.writersOfVersion(), version);
      float atStart = version == form.initialVersion(key) ? 1 : 0;
      float doubt =
          DOUBT * (form.writersOfVersion().size(version) + 1) / (form.writersOfKey().size(key) + 1);
      for (int slot = 0; slot < slots; slot++) {
        float fresh = installs[slot] / writes[slot];
        held[slot] = doubt + atStart * share[slot] + fresh * (1 - share[slot]);
        atStart = atStart * lasts[slot] + fresh * (1 - lasts[slot]) + 1e-20f;
      }
      scale(readersOfVersion, version, held);
      // A write fits where its version would last until the reads that it explains.
      float[] reads = sum(readersOfVersion, version);
      float later = 0;
      for (int slot = slots - 1; slot >= 0; slot--) {
        float here = reads[slot] / held[slot];
        factor[slot] = 1 + later * share[slot] + here * (1 - share[slot]) / writes[slot];
        later = later * lasts[slot] + here * share[slot] + 1e-20f;
      }
      scale(form.writersOfVersion(), version, factor);
    }
  }

  private void scale(Groups nodes, int group, float[] factor) {
    for (int i = nodes.start(group); i < nodes.end(group); i++) {
      int node = nodes.item(i);
      float[] row = fit[node];
      float most = 0;
      for (int slot = from[node]; slot < to[node]; slot++) {
        row[slot] *= factor[slot];
        most = row[slot] > most ? row[slot] : most;
      }
      for (int slot = from[node]; slot < to[node]; slot++) {
        row[slot] = row[slot] / most + 1e-12f;
      }
    }
  }

  /** Each session is a hidden Markov chain whose steps are geometric. */
  private void alignSessions() {
    for (int group = 0; group + 1 < sessions.starts().length; group++) {
      int[] session = sessions.get(group);
      double stay = slots / (slots + session.length + 1.0);
      forward(session, stay);
      backward(session, stay);
    }
  }

  /**
   * Leaves in {@code when} what each node and those before it say. The tiny terms keep off zero.
   */
  private void forward(int[] session, double stay) {
    double[] carried = new double[slots];
    carried[0] = 1;
    int edge = 0;
    for (int node : session) {
      double running = 0;
      double total = 0;
      for (int slot = Math.min(edge, from[node]); slot < to[node]; slot++) {
        running = running * stay + carried[slot];
        carried[slot] = slot < from[node] ? 0 : (running + 1e-30) * fit[node][slot];
        total += carried[slot];
      }
      Arrays.fill(carried, to[node], slots, 0);
      edge = from[node];
      for (int slot = from[node]; slot < to[node]; slot++) {
        carried[slot] /= total;
        when[node][slot] = (float) carried[slot] + 1e-30f;
      }
    }
  }

  /** Adds what the nodes after each say. */
  private void backward(int[] session, double stay) {
    double[] carried = new double[slots];
    double[] joint = new double[slots];
    carried[slots - 1] = 1;
    int edge = slots;
    for (int i = session.length - 1; i >= 0; i--) {
      int node = session[i];
      double running = 0;
      double total = 0;
      for (int slot = Math.max(edge, to[node]) - 1; slot >= from[node]; slot--) {
        running = running * stay + carried[slot];
        carried[slot] = slot >= to[node] ? 0 : (running + 1e-30) * fit[node][slot];
        total += carried[slot];
        joint[slot] = (running + 1e-30) * when[node][slot];
      }
      Arrays.fill(carried, 0, from[node], 0);
      edge = to[node];
      for (int slot = from[node]; slot < to[node]; slot++) {
        carried[slot] /= total;
      }
      settle(node, joint);
    }
  }

  /** Scales a node's odds to a sum of one, and narrows its slots to the likely ones. */
  private void settle(int node, double[] odds) {
    double total = 0;
    for (int slot = from[node]; slot < to[node]; slot++) {
      total += odds[slot];
    }
    int first = slots;
    int last = 0;
    Arrays.fill(when[node], from[node], to[node], 0);
    for (int slot = from[node]; slot < to[node]; slot++) {
      if (odds[slot] * slots > NEGLIGIBLE * total) {
        when[node][slot] = (float) (odds[slot] / total);
        first = Math.min(first, slot);
        last = slot;
      }
    }
    from[node] = Math.max(0, first - MARGIN);
    to[node] = Math.min(slots, last + 1 + MARGIN);
  }

  /** Returns the nodes by the time that is expected of them. */
  public int[] order() {
    long[] times = new long[form.size()];
    for (int node = 0; node < times.length; node++) {
      double mean = 0;
      double total = 0;
      for (int slot = from[node]; slot < to[node]; slot++) {
        mean += (double) slot * when[node][slot];
        total += when[node][slot];
      }
      times[node] = (long) (1_000_000 * mean / total);
    }
    return Groups.sortedBy(times);
  }
}
