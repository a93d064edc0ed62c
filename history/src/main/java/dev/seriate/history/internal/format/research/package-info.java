/** Reads the formats of the research checkers Cobra, dbcop and Plume. */
@NullMarked
package dev.seriate.history.internal.format.research;

import org.jspecify.annotations.NullMarked;
