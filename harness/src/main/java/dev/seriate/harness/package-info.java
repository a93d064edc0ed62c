/** Records the transactions of a store from a Java test, and checks them. */
@NullMarked
package dev.seriate.harness;

import org.jspecify.annotations.NullMarked;
