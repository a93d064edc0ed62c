/** The complete search, by clauses that are built as needed. */
@NullMarked
package dev.seriate.solver.internal.search.clauses;

import org.jspecify.annotations.NullMarked;
