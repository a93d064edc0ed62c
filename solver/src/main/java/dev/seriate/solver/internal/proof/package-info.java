/** From what an engine derived to a certificate that the kernel can check. */
@NullMarked
package dev.seriate.solver.internal.proof;

import org.jspecify.annotations.NullMarked;
