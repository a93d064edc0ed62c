package dev.seriate.solver.internal.explain;

/**
 * Some transactions of a core that play one part in its argument.
 *
 * @param heading empty if they are simply the core
 */
public record Section(String heading, int[] transactions) {}
