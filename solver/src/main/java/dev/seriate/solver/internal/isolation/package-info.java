/** Deciding the isolations below serializable. */
@NullMarked
package dev.seriate.solver.internal.isolation;

import org.jspecify.annotations.NullMarked;
