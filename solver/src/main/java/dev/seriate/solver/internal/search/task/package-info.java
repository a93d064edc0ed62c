/** What every engine is asked, and what it answers. */
@NullMarked
package dev.seriate.solver.internal.search.task;

import org.jspecify.annotations.NullMarked;
