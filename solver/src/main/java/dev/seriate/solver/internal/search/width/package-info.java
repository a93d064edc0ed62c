/** The bounded-width search. Not part of the public API. */
@NullMarked
package dev.seriate.solver.internal.search.width;

import org.jspecify.annotations.NullMarked;
