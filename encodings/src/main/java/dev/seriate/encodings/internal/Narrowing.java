package dev.seriate.encodings.internal;

import dev.seriate.history.internal.NormalForm;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Drops the candidate sources that follow their reader, or that another writer certainly overwrites
 * before it. Serves one round of pruning; transactions are named by their ranks.
 */
final class Narrowing {
  /** More candidates than this are searched chain by chain, and not stored as a list. */
  private static final int FEW = 24;

  private final ForcedOrder forced;
  private final NormalForm form;
  private final Reachability reach;
  private final int[] order;
  private final int[] ranks;

  /** The writers of each much-written version, as chains; none if they are too loosely ordered. */
  private final Int2ObjectOpenHashMap<List<IntArrayList>> chainsOfVersion =
      new Int2ObjectOpenHashMap<>();

  /** The latest writers of the key that precede the current reader. */
  private final int[] shields = new int[8];

  private int shieldCount;
  private final IntArrayList left = new IntArrayList();

  Narrowing(ForcedOrder forced, Reachability reach, int[] order, int[] ranks) {
    this.forced = forced;
    this.reach = reach;
    this.order = order;
    this.ranks = ranks;
    form = forced.form();
  }

  /**
   * Narrows one read, given the key's writers ranked just before its reader.
   *
   * @return false if no candidate is left
   */
  boolean narrow(int read, int reader, int[] writers, int from, int to) {
    shieldCount = 0;
    for (int i = to - 1, calm = 0; i >= from && shieldCount < shields.length && calm < 3; i--) {
      calm = overwritten(writers[i]) ? calm + 1 : 0;
      if (calm == 0 && reach.before(writers[i], reader)) {
        shields[shieldCount++] = writers[i];
      }
    }
    left.clear();
    int[] known = forced.narrowed(read);
    if (known == null && form.writersOfVersion().size(form.readVersion(read)) > FEW) {
      if (!searchChains(read, reader)) {
        return true;
      }
    } else {
      int[] candidates = known == null ? form.sources(read) : known;
      for (int candidate : candidates) {
        if (candidate == NormalForm.INITIAL
            ? shieldCount == 0
            : !reach.before(reader, ranks[candidate]) && !overwritten(ranks[candidate])) {
          left.add(candidate);
        }
      }
      if (left.size() == candidates.length) {
        return true;
      }
    }
    forced.narrow(read, left.toIntArray());
    return !left.isEmpty();
  }

  private boolean overwritten(int writer) {
    for (int i = 0; i < shieldCount; i++) {
      if (reach.before(writer, shields[i])) {
        return true;
      }
    }
    return false;
  }

  /** Along a chain the overwritten come first and the too late last. False if many remain. */
  private boolean searchChains(int read, int reader) {
    List<IntArrayList> chains =
        chainsOfVersion.computeIfAbsent(form.readVersion(read), this::chains);
    if (shieldCount == 0 && form.readsInitialValue(read)) {
      left.add(NormalForm.INITIAL);
    }
    for (IntArrayList chain : chains) {
      int low = 0;
      for (int high = chain.size(); low < high; ) {
        int middle = (low + high) >>> 1;
        if (chain.getInt(middle) < reader && overwritten(chain.getInt(middle))) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      for (int i = low; i < chain.size() && !reach.before(reader, chain.getInt(i)); i++) {
        if (left.size() == FEW) {
          return false;
        } else if (chain.getInt(i) != reader) {
          left.add(order[chain.getInt(i)]);
        }
      }
    }
    return !chains.isEmpty();
  }

  private List<IntArrayList> chains(int version) {
    int[] writers = form.writersOfVersion().get(version);
    Arrays.setAll(writers, i -> ranks[writers[i]]);
    Arrays.sort(writers);
    List<IntArrayList> chains = new ArrayList<>();
    for (int writer : writers) {
      int at = 0;
      while (at < chains.size() && !reach.before(chains.get(at).topInt(), writer)) {
        at++;
      }
      if (at == 4 * FEW) {
        return List.of();
      } else if (at == chains.size()) {
        chains.add(new IntArrayList());
      }
      chains.get(at).add(writer);
    }
    return chains;
  }
}
