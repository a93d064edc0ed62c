/**
 * Makes histories: random programs, simulated runs and hard instances. Not part of the public API.
 */
@NullMarked
package dev.seriate.workloads.internal;

import org.jspecify.annotations.NullMarked;
