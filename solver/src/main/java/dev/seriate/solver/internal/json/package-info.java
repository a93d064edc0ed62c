/** Results as JSON, written and checked. */
@NullMarked
package dev.seriate.solver.internal.json;

import org.jspecify.annotations.NullMarked;
