/** Takes a question to a confirmed answer: check, classify, census and given orders. */
@NullMarked
package dev.seriate.solver.internal.ask;

import org.jspecify.annotations.NullMarked;
