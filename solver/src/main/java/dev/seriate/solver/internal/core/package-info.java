/** From a conflict to a minimal core. Not part of the public API. */
@NullMarked
package dev.seriate.solver.internal.core;

import org.jspecify.annotations.NullMarked;
