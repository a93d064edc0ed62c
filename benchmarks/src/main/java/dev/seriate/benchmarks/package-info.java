/** Measures whole processes, and writes tables and plots. Not part of the public API. */
@NullMarked
package dev.seriate.benchmarks;

import org.jspecify.annotations.NullMarked;
