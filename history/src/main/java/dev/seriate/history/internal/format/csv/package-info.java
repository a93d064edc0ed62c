/** Reads tables with one operation a row. */
@NullMarked
package dev.seriate.history.internal.format.csv;

import org.jspecify.annotations.NullMarked;
