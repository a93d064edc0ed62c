/** Finds and counts every kind of violation in a history. */
@NullMarked
package dev.seriate.solver.internal.census;

import org.jspecify.annotations.NullMarked;
