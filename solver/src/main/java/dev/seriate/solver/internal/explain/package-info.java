/** Why a core violates, as data and as sentences. Not part of the public API. */
@NullMarked
package dev.seriate.solver.internal.explain;

import org.jspecify.annotations.NullMarked;
