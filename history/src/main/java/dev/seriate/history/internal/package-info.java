/** The flat storage of a history and its normal form. Not part of the public API. */
@NullMarked
package dev.seriate.history.internal;

import org.jspecify.annotations.NullMarked;
