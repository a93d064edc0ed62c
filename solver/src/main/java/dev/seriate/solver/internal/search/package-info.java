/** The portfolio: every way to decide a question, and how they take turns. */
@NullMarked
package dev.seriate.solver.internal.search;

import org.jspecify.annotations.NullMarked;
