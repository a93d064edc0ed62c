package dev.seriate.solver.internal.explain;

import java.util.List;

/**
 * An ordering of two nodes of a core, with its evidence.
 *
 * @param read the read behind it, or -1
 * @param source the source of that read, in the case at hand
 * @param because for V-rule, the path that closes the other side of the disjunction
 * @param cost how much a reader must take in, its premises included
 */
record Step(Kind kind, int from, int to, int read, int source, List<Step> because, int cost) {
  enum Kind {
    SESSION,
    TIME,
    /** C-rule: the source precedes the reader. */
    SOURCE,
    /** V-rule: a writer follows the source, so it follows the reader. */
    OVERWRITER,
    /** V-rule: a writer precedes the reader, so it precedes the source. */
    OVERWRITTEN,
    /** One side of a V-rule disjunction, taken as a case. */
    ASSUMED
  }
}
