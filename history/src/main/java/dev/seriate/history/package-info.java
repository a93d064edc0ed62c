/** Recorded histories of transactions: the model, its builder and its readers. */
@NullMarked
package dev.seriate.history;

import org.jspecify.annotations.NullMarked;
