/** Records histories from a database over JDBC. Not part of the public API. */
@NullMarked
package dev.seriate.jdbc.internal;

import org.jspecify.annotations.NullMarked;
