/** The path from a history to a checked finding. Not part of the public API. */
@NullMarked
package dev.seriate.solver.internal;

import org.jspecify.annotations.NullMarked;
