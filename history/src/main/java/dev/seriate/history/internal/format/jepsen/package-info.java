/** Reads Jepsen's histories: EDN, JSON, logs and Elle's explanations. */
@NullMarked
package dev.seriate.history.internal.format.jepsen;

import org.jspecify.annotations.NullMarked;
