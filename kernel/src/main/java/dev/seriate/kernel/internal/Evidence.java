package dev.seriate.kernel.internal;

/** What may show that a history has an isolation, or violates it. */
public sealed interface Evidence permits Witness, Refutation, Confirmed {}
