/**
 * The command line. Its commands, flags and exit statuses are stable; its classes are not an API.
 */
@NullMarked
package dev.seriate.cli;

import org.jspecify.annotations.NullMarked;
