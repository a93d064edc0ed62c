/** From a normal form to ordering constraints. Not part of the public API. */
@NullMarked
package dev.seriate.encodings.internal;

import org.jspecify.annotations.NullMarked;
