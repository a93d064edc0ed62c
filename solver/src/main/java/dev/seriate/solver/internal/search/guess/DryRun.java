package dev.seriate.solver.internal.search.guess;

import dev.seriate.encodings.internal.normal.NormalForm;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Runs an order over a normal form, to find the reads that it does not satisfy. */
public final class DryRun {
  private final NormalForm form;

  /** For each key, the version that it holds and the write that put it there, or -1. */
  private final int[] held;

  private final int[] lastWrite;

  /** For each write, the write that it replaced, or -1. */
  private final int[] replaced;

  /** The unsatisfied reads of the latest run, and the write that each saw instead, or -1. */
  public final IntArrayList misses = new IntArrayList();

  public final IntArrayList seen = new IntArrayList();

  public DryRun(NormalForm form) {
    this.form = form;
    held = new int[form.keyCount()];
    lastWrite = new int[form.keyCount()];
    replaced = new int[form.writeCount()];
  }

  /** Runs an order, which may hold instants. Returns the number of misses, up to {@code most}. */
  public int run(int[] order, int most) {
    for (int key = 0; key < held.length; key++) {
      held[key] = form.initialVersion(key);
      lastWrite[key] = -1;
    }
    misses.clear();
    seen.clear();
    for (int i = 0; i < order.length && misses.size() < most; i++) {
      if (order[i] < form.size()) {
        execute(order[i]);
      }
    }
    return Math.min(most, misses.size());
  }

  private void execute(int node) {
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      if (held[form.readKey(read)] != form.readVersion(read)) {
        misses.add(read);
        seen.add(lastWrite[form.readKey(read)]);
      }
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      int key = form.writeKey(write);
      replaced[write] = lastWrite[key];
      lastWrite[key] = write;
      held[key] = form.writeVersion(write);
    }
  }

  public int replaced(int write) {
    return replaced[write];
  }
}
