/** V-rule, applied until nothing more follows. */
@NullMarked
package dev.seriate.encodings.internal.prune;

import org.jspecify.annotations.NullMarked;
