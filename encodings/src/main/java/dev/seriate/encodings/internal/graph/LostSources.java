package dev.seriate.encodings.internal.graph;

import dev.seriate.encodings.internal.normal.NormalForm;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;

/** Finds again why pruning took each candidate source from a read. */
public final class LostSources {
  private final ForcedOrder forced;
  private final Paths paths;
  private final int reader;
  private final int premises;
  private final IntPredicate writes;
  private final List<Loss> losses = new ArrayList<>();

  /**
   * A candidate that is not the source.
   *
   * @param overwriter a writer between it and the reader, or -1 if it follows the reader
   * @param paths to the overwriter, unless it is t0, and on to the reader; or from the reader
   */
  public record Loss(int candidate, int overwriter, List<IntList> paths) {}

  private LostSources(ForcedOrder forced, Paths paths, int read) {
    this.forced = forced;
    this.paths = paths;
    NormalForm form = forced.form();
    int own = form.reader(read);
    reader = own;
    premises = forced.narrowedAt(read);
    writes = node -> node != own && node < form.size() && form.write(node, form.readKey(read)) >= 0;
  }

  /** Returns the losses of a read, by increasing candidate. */
  public static List<Loss> of(ForcedOrder forced, Paths paths, int read) {
    LostSources lost = new LostSources(forced, paths, read);
    IntSet left = new IntOpenHashSet(forced.candidates(read));
    IntSet earlier = new IntOpenHashSet();
    IntSet later = new IntOpenHashSet();
    for (int candidate : forced.form().sources(read)) {
      if (left.contains(candidate)) {
        continue;
      }
      if (candidate == NormalForm.INITIAL) {
        lost.traceInitial();
      } else {
        (forced.rank(candidate) < forced.rank(lost.reader) ? earlier : later).add(candidate);
      }
    }
    lost.traceLater(later);
    lost.traceEarlier(earlier);
    lost.losses.sort(Comparator.comparingInt(Loss::candidate));
    return lost.losses;
  }

  private void traceInitial() {
    int writer = paths.search(reader, new Paths.Query(false, premises, node -> true, null), writes);
    losses.add(new Loss(NormalForm.INITIAL, writer, List.of(paths.pathTo(writer))));
  }

  private void traceLater(IntSet candidates) {
    reachAll(new Paths.Query(true, premises, node -> true, null), candidates);
    candidates.forEach(
        candidate -> losses.add(new Loss(candidate, -1, List.of(paths.pathTo(candidate)))));
  }

  private void traceEarlier(IntSet candidates) {
    reachAll(new Paths.Query(false, premises, node -> true, writes), candidates);
    for (int candidate : candidates.toIntArray()) {
      IntList path = paths.pathTo(candidate);
      // The overwriter nearest to the reader serves the most candidates.
      int cut = path.size() - 1;
      while (!writes.test(forced.from(path.getInt(cut)))) {
        cut--;
      }
      losses.add(
          new Loss(
              candidate,
              forced.from(path.getInt(cut)),
              List.of(path.subList(0, cut), path.subList(cut, path.size()))));
    }
  }

  private void reachAll(Paths.Query query, IntSet targets) {
    IntSet missing = new IntOpenHashSet(targets);
    if (!missing.isEmpty()) {
      paths.search(reader, query, node -> missing.remove(node) && missing.isEmpty());
    }
  }
}
