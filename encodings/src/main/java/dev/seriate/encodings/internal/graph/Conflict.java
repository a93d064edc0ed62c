package dev.seriate.encodings.internal.graph;

/**
 * Part of a normal form that admits no order at the level checked; not always a minimal one.
 *
 * @param reads the reads that take part; each brings its reader and all its candidate sources
 * @param nodes the other transactions that take part, such as competing writers
 */
public record Conflict(int[] reads, int[] nodes) {}
