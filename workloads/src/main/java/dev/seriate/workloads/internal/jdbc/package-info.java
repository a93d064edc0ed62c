/** Records histories from a database over JDBC. Not part of the public API. */
@NullMarked
package dev.seriate.workloads.internal.jdbc;

import org.jspecify.annotations.NullMarked;
