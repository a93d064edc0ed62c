/**
 * Decides the isolations up to causal, at which V-rule gives fixed edges once each read has a
 * source.
 */
@NullMarked
package dev.seriate.solver.internal.search.weak;

import org.jspecify.annotations.NullMarked;
