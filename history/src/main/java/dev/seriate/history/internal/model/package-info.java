/** The flat storage of a history. Not part of the public API. */
@NullMarked
package dev.seriate.history.internal.model;

import org.jspecify.annotations.NullMarked;
