/** Readers and writers of history files. Not part of the public API. */
@NullMarked
package dev.seriate.history.internal.format;

import org.jspecify.annotations.NullMarked;
