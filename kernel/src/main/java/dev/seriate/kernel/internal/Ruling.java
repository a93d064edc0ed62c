package dev.seriate.kernel.internal;

/** What the kernel says of some evidence. */
public sealed interface Ruling permits Confirmed, Fault {}
