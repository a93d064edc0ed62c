/** A verdict as a page. */
@NullMarked
package dev.seriate.report;

import org.jspecify.annotations.NullMarked;
