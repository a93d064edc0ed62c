/** The front door of the library: check a history, and read the result. */
@NullMarked
package dev.seriate.solver;

import org.jspecify.annotations.NullMarked;
