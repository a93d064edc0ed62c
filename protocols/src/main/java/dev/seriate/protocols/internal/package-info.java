/** The protocols' names and simulators. Not part of the public API. */
@NullMarked
package dev.seriate.protocols.internal;

import org.jspecify.annotations.NullMarked;
