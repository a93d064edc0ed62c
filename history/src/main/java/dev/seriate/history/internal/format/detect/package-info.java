/** Finds the files behind a path, tells their formats apart and hands each to its reader. */
@NullMarked
package dev.seriate.history.internal.format.detect;

import org.jspecify.annotations.NullMarked;
