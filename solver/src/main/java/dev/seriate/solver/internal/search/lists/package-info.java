/** Orders a history of lists with no graph, since its reads show every version order. */
@NullMarked
package dev.seriate.solver.internal.search.lists;

import org.jspecify.annotations.NullMarked;
