package dev.seriate.encodings.internal.normal;

/** The reads, or the writes, of a normal form, in the order of their nodes. */
final class Accesses {
  final int[] firsts;
  final int[] nodes;
  final int[] keys;
  final int[] versions;
  final int[] ops;
  int size;

  Accesses(int nodeCount, int capacity) {
    firsts = new int[nodeCount + 1];
    nodes = new int[capacity];
    keys = new int[capacity];
    versions = new int[capacity];
    ops = new int[capacity];
  }

  void add(int node, int key, int version, int op) {
    nodes[size] = node;
    keys[size] = key;
    versions[size] = version;
    ops[size++] = op;
  }
}
