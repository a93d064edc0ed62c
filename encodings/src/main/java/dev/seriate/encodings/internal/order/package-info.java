/** The paper's checks of a given order. */
@NullMarked
package dev.seriate.encodings.internal.order;

import org.jspecify.annotations.NullMarked;
