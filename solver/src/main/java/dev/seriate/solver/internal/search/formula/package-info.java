/** The engines that hand the whole formula to a solver. Not part of the public API. */
@NullMarked
package dev.seriate.solver.internal.search.formula;

import org.jspecify.annotations.NullMarked;
