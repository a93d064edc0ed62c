/** Cheap ways to an order that is nearly serial. They prove nothing. */
@NullMarked
package dev.seriate.solver.internal.search.guess;

import org.jspecify.annotations.NullMarked;
