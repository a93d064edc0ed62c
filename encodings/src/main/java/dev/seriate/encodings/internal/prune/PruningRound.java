package dev.seriate.encodings.internal.prune;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.graph.Reachability;
import dev.seriate.encodings.internal.normal.NormalForm;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** One pass of V-rule over the unsettled reads, on an index that does not change meanwhile. */
final class PruningRound {
  /** Up to so many transactions, every writer and every candidate source is considered. */
  private static final int THOROUGH_NODES = 1_500;

  /** The fewest readers that are worth a thread of their own. */
  private static final int READERS_PER_THREAD = 20_000;

  final Tuning tuning;

  final ForcedOrder forced;
  final NormalForm form;
  final Reachability reach;
  final int[] order;
  final int[] ranks;
  final boolean lenient;
  final boolean thorough;

  /** The ranks of each key's writers, ascending. */
  final int[] writers;

  /** The ranks of each version's writers, ascending, if any read is ambiguous. */
  final int[] versionWriters;

  /** By rank, if any read is ambiguous: a rank from which on every node is known to follow it. */
  final int[] surelyAfter;

  /** The writers of each much-written version, as chains; none if they are too loosely ordered. */
  final Map<Integer, List<IntArrayList>> chainsOfVersion = new ConcurrentHashMap<>();

  PruningRound(
      ForcedOrder forced,
      Reachability reach,
      int[] order,
      int[] ranks,
      boolean lenient,
      Tuning tuning) {
    this.tuning = tuning;
    this.forced = forced;
    this.reach = reach;
    this.order = order;
    this.ranks = ranks;
    this.lenient = lenient;
    form = forced.form();
    thorough = form.size() <= tuning.of(THOROUGH_NODES);
    writers = new int[form.writeCount()];
    int[] next = form.writersOfKey().starts().clone();
    boolean ambiguous = form.hasAmbiguousReads();
    versionWriters = new int[ambiguous ? writers.length : 0];
    int[] nextOfVersion = ambiguous ? form.writersOfVersion().starts().clone() : versionWriters;
    for (int rank = 0; rank < order.length; rank++) {
      if (order[rank] < form.size()) {
        list(order[rank], rank, next, nextOfVersion);
      }
    }
    surelyAfter = new int[ambiguous ? order.length : 0];
    for (int rank = surelyAfter.length - 1, after = order.length; rank >= 0; rank--) {
      while (reach.horizon(after - 1) > rank) {
        after--;
      }
      surelyAfter[rank] = after;
    }
  }

  private void list(int node, int rank, int[] next, int[] nextOfVersion) {
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      writers[next[form.writeKey(write)]++] = rank;
      if (versionWriters.length > 0) {
        versionWriters[nextOfVersion[form.writeVersion(write)]++] = rank;
      }
    }
  }

  /** Adds what follows to the forced order. Returns a read left with no source, or -1. */
  int run(boolean[] settled, Budget budget) {
    // The stretches do not depend on the number of cores, so neither does the result.
    int count = Math.max(1, Math.min(4, order.length / tuning.of(READERS_PER_THREAD)));
    List<PruningPass> passes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      passes.add(
          new PruningPass(
              this,
              (int) ((long) order.length * i / count),
              (int) (order.length * (i + 1L) / count)));
    }
    if (count == 1) {
      passes.get(0).run(settled, budget);
    } else {
      passes.parallelStream().forEach(pass -> pass.run(settled, budget));
    }
    int sourceless = -1;
    for (PruningPass pass : passes) {
      pass.addEdges();
      sourceless = sourceless < 0 ? pass.sourceless() : sourceless;
    }
    return sourceless;
  }
}
