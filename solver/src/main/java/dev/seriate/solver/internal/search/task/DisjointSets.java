package dev.seriate.solver.internal.search.task;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Union-find over the non-negative ints. */
public final class DisjointSets {
  private final IntArrayList parents = new IntArrayList();

  public int find(int member) {
    while (parents.size() <= member) {
      parents.add(parents.size());
    }
    int root = member;
    while (parents.getInt(root) != root) {
      parents.set(root, parents.getInt(parents.getInt(root)));
      root = parents.getInt(root);
    }
    return root;
  }

  public void join(int a, int b) {
    int root = find(b);
    parents.set(find(a), root);
  }
}
