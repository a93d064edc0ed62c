/** The strategies of the default engine, and how they take turns. */
@NullMarked
package dev.seriate.solver.internal.strategy;

import org.jspecify.annotations.NullMarked;
