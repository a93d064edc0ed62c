/** The order that a field of the transactions gives, such as a commit timestamp. */
@NullMarked
package dev.seriate.solver.internal.given;

import org.jspecify.annotations.NullMarked;
