/** Serial orders that are guessed from the recording itself, before any normal form is built. */
@NullMarked
package dev.seriate.solver.internal.shortcut;

import org.jspecify.annotations.NullMarked;
