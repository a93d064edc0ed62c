/** The ready workloads, and how a recording is kept and written. */
@NullMarked
package dev.seriate.harness.internal;

import org.jspecify.annotations.NullMarked;
