/** Results as text, JSON, DOT and HTML. Not part of the public API. */
@NullMarked
package dev.seriate.report.internal;

import org.jspecify.annotations.NullMarked;
