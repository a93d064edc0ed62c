/** Checks the order that a concurrency control protocol builds, with no search. */
@NullMarked
package dev.seriate.protocols;

import org.jspecify.annotations.NullMarked;
