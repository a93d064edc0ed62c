/** Prefix and snapshot isolation as questions of serializability. */
@NullMarked
package dev.seriate.encodings.internal.isolation;

import org.jspecify.annotations.NullMarked;
