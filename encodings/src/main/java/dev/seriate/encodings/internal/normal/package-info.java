/** The paper's model of a history. */
@NullMarked
package dev.seriate.encodings.internal.normal;

import org.jspecify.annotations.NullMarked;
