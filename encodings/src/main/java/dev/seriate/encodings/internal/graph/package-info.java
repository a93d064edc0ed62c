/** The order that a history forces, and what can be read off it. */
@NullMarked
package dev.seriate.encodings.internal.graph;

import org.jspecify.annotations.NullMarked;
