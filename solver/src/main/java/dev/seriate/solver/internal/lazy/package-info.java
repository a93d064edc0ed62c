/** The default engine. Not part of the public API. */
@NullMarked
package dev.seriate.solver.internal.lazy;

import org.jspecify.annotations.NullMarked;
