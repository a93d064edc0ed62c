/** The rules as clauses. */
@NullMarked
package dev.seriate.encodings.internal.formula;

import org.jspecify.annotations.NullMarked;
