/** Reads and writes native JSON Lines. */
@NullMarked
package dev.seriate.history.internal.format.lines;

import org.jspecify.annotations.NullMarked;
