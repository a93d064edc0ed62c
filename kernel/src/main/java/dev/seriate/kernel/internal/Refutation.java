package dev.seriate.kernel.internal;

import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;

/**
 * What shows that a history violates an isolation.
 *
 * @param core a sub-history
 * @param question the one that the certificate answers for the core; it may be weaker than was
 *     asked
 */
public record Refutation(Recording core, Question question, Certificate certificate)
    implements Evidence {}
