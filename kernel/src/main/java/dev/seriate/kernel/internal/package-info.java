/** Whether an answer is right. It uses the model alone, and is not part of the public API. */
@NullMarked
package dev.seriate.kernel.internal;

import org.jspecify.annotations.NullMarked;
