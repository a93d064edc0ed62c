/** What the engines have in common. Not part of the public API. */
@NullMarked
package dev.seriate.solver.internal.engine;

import org.jspecify.annotations.NullMarked;
