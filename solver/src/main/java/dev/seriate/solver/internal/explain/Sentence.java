package dev.seriate.solver.internal.explain;

import java.util.List;

/**
 * One sentence of an explanation, with what it is about. Every view renders these.
 *
 * @param depth how many cases it stands inside
 * @param number what later sentences call it, or 0
 * @param text users' ids, keys and values stand in it as plain text
 * @param edges the ordering that it states; for a conclusion, those of the cycle
 * @param ops the operations of the core that are its evidence
 */
public record Sentence(Role role, int depth, int number, String text, List<Edge> edges, int[] ops) {
  /** What a sentence does in the argument. */
  public enum Role {
    STEP,
    SPLIT,
    CASE,
    CONCLUSION
  }

  /**
   * An ordering of two transactions of the core.
   *
   * @param kind "wr", "ww", "rw", "session" or "time"
   * @param key the key that it is about, spelt out; empty if none
   * @param conditional whether it rests on the assumption of a case
   */
  public record Edge(int from, int to, String kind, String key, boolean conditional) {}
}
