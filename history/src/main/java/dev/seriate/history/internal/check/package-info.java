/** The trusted checks. They share no code with any engine. Not part of the public API. */
@NullMarked
package dev.seriate.history.internal.check;

import org.jspecify.annotations.NullMarked;
