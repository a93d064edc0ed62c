/** Guesses a serial order by merging the sessions. */
@NullMarked
package dev.seriate.solver.internal.search.merge;

import org.jspecify.annotations.NullMarked;
