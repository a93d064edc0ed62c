/** Records an application's own SQL on PostgreSQL. */
@NullMarked
package dev.seriate.capture;

import org.jspecify.annotations.NullMarked;
