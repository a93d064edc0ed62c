package dev.seriate.solver.internal.explain;

import dev.seriate.history.Isolation;
import java.util.Collections;
import java.util.List;

/** Adya's classes of cycles, the most severe first. Session and time order count as no edge. */
enum Adya {
  G0("G0"),
  G1C("G1c"),
  G_SINGLE("G-single"),
  G_NONADJACENT("G-nonadjacent"),
  G2_ITEM("G2-item");

  private final String text;

  Adya(String text) {
    this.text = text;
  }

  /** Returns the class of a cycle, given the kinds of its edges in turn. */
  static Adya of(List<String> edges) {
    int misses = Collections.frequency(edges, "rw");
    if (misses < 2) {
      return misses == 1 ? G_SINGLE : edges.contains("wr") ? G1C : G0;
    }
    for (int i = 0; i < edges.size(); i++) {
      if (edges.get(i).equals("rw") && edges.get((i + 1) % edges.size()).equals("rw")) {
        return G2_ITEM;
      }
    }
    return G_NONADJACENT;
  }

  /** Returns what a history that violates an isolation has, or worse, under every version order. */
  static Adya forbiddenBy(Isolation isolation) {
    return switch (isolation) {
      case READ_COMMITTED -> G1C;
      case PREFIX, SNAPSHOT -> G_NONADJACENT;
      case SERIALIZABLE -> G2_ITEM;
      default -> G_SINGLE;
    };
  }

  boolean isMilderThan(Adya other) {
    return compareTo(other) > 0;
  }

  String text() {
    return text;
  }
}
