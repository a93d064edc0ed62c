/** Finds the strongest isolation that a history has, at each level. */
@NullMarked
package dev.seriate.solver.internal.ladder;

import org.jspecify.annotations.NullMarked;
