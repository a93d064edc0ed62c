package dev.seriate.encodings.internal.order;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.Optional;

/**
 * The multiversion serialization graph, and both directions of its equivalence with the CV-rules: a
 * CV order gives a version order whose graph is acyclic, and sorting that graph gives a CV order.
 */
public final class Mvsg {
  private Mvsg() {}

  /**
   * A version order, with the version function that it is read against.
   *
   * @param writers for each key, its writers from the oldest version to the newest; t0 is implied
   * @param sources for each read, the candidate that it reads from
   */
  public record VersionOrder(Groups writers, int[] sources) {}

  /** Orders versions as an order of the nodes does; a read takes its latest candidate before it. */
  public static VersionOrder versionOrder(NormalForm form, int[] order) {
    int[] next = form.writersOfKey().starts().clone();
    int[] writers = new int[form.writeCount()];
    int[] sources = new int[form.readCount()];
    int[] latestOfVersion = new int[form.versionCount()];
    Arrays.fill(latestOfVersion, -1);
    for (int node : order) {
      for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
        int latest = latestOfVersion[form.readVersion(read)];
        sources[read] =
            latest >= 0 || form.readsInitialValue(read) ? latest : form.sources(read)[0];
      }
      for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
        writers[next[form.writeKey(write)]++] = node;
        latestOfVersion[form.writeVersion(write)] = node;
      }
    }
    return new VersionOrder(new Groups(form.writersOfKey().starts(), writers), sources);
  }

  /** Returns the nodes in a topological order of the graph, or nothing if it has a cycle. */
  public static Optional<int[]> serialOrder(NormalForm form, VersionOrder versions) {
    PartialOrder graph = graph(form, versions);
    int[] sorted = graph.sort();
    return sorted.length < graph.nodeCount()
        ? Optional.empty()
        : Optional.of(Arrays.stream(sorted).filter(node -> node < form.size()).toArray());
  }

  /** Builds the graph. Junctions stand for "the versions up to i" and "the versions from i on". */
  private static PartialOrder graph(NormalForm form, VersionOrder versions) {
    PartialOrder graph = new PartialOrder(form.size());
    Groups writers = versions.writers();
    int upTo = form.size();
    int from = upTo + form.writeCount();
    Long2IntOpenHashMap places = new Long2IntOpenHashMap(form.writeCount());
    for (int key = 0; key < form.keyCount(); key++) {
      for (int at = writers.start(key); at < writers.end(key); at++) {
        graph.addJunction();
        graph.addJunction();
        places.put((long) key << 32 | writers.item(at), at);
        graph.add(writers.item(at), upTo + at);
        graph.add(from + at, writers.item(at));
        if (at > writers.start(key)) {
          graph.add(upTo + at - 1, upTo + at);
          graph.add(from + at - 1, from + at);
        }
      }
    }
    for (int read = 0; read < form.readCount(); read++) {
      int key = form.readKey(read);
      int reader = form.reader(read);
      int source = versions.sources()[read];
      int at =
          source == NormalForm.INITIAL
              ? writers.start(key) - 1
              : places.get((long) key << 32 | source);
      // The reader's own version gets no edge, so the junctions serve only beyond it.
      int own = places.getOrDefault((long) key << 32 | reader, at);
      for (int other = Math.min(at, own) + 1; other < Math.max(at, own); other++) {
        graph.add(own > at ? reader : writers.item(other), own > at ? writers.item(other) : source);
      }
      if (source != NormalForm.INITIAL) {
        graph.add(source, reader);
      }
      if (Math.min(at, own) > writers.start(key)) {
        graph.add(upTo + Math.min(at, own) - 1, source);
      }
      if (Math.max(at, own) + 1 < writers.end(key)) {
        graph.add(reader, from + Math.max(at, own) + 1);
      }
    }
    return graph;
  }
}
