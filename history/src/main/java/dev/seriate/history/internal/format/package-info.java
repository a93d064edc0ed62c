/** What the formats share: input, limits, errors and literals. Each family has a subpackage. */
@NullMarked
package dev.seriate.history.internal.format;

import org.jspecify.annotations.NullMarked;
