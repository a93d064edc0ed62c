package dev.seriate.solver.internal.strategy.clauses;

import dev.seriate.encodings.internal.graph.Conflict;
import dev.seriate.encodings.internal.graph.Evidence;
import dev.seriate.solver.internal.engine.DisjointSets;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What each variable's clauses rest on. A refutation stays within the variables that clauses link
 * to its last conflict, so only their reads and edges make up the conflict reported.
 */
final class Dependencies {
  private final DisjointSets linked = new DisjointSets();

  /** Triples: a variable, a read that it serves, and a competing writer or -1. */
  private final IntArrayList reads = new IntArrayList();

  /** The forced edges of each cycle met, with one of its variables. */
  private final Map<IntList, IntSet> paths = new LinkedHashMap<>();

  void join(int a, int b) {
    linked.join(a, b);
  }

  void useRead(int variable, int read, int writer) {
    reads.add(variable);
    reads.add(read);
    reads.add(writer);
  }

  void usePath(int variable, IntArrayList edges) {
    paths.computeIfAbsent(edges.clone(), path -> new IntOpenHashSet(2)).add(linked.find(variable));
  }

  /** Returns the conflict behind a refutation that ended at a variable. */
  Conflict conflict(int variable, Evidence evidence) {
    int root = linked.find(variable);
    for (int i = 0; i < reads.size(); i += 3) {
      if (linked.find(reads.getInt(i)) == root) {
        evidence.addRead(reads.getInt(i + 1));
        evidence.addNode(reads.getInt(i + 2));
      }
    }
    paths.forEach(
        (path, variables) -> {
          if (variables.intStream().anyMatch(other -> linked.find(other) == root)) {
            evidence.addPath(path);
          }
        });
    return evidence.conflict();
  }
}
