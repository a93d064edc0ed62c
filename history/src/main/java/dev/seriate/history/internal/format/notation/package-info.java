/** Reads and writes the paper's notation. */
@NullMarked
package dev.seriate.history.internal.format.notation;

import org.jspecify.annotations.NullMarked;
