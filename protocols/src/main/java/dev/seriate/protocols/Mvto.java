package dev.seriate.protocols;

/** Multi-version timestamp ordering: the order is that of the timestamps. */
final class Mvto {
  private Mvto() {}

  static Order order(Trace trace) {
    long[] ts = trace.integers("ts")[0];
    int[] order = trace.byUnique(ts, "ts");
    if (order.length > 0 && ts[order[0]] <= 0) {
      throw new ConstraintViolation(
          "timestamp uniqueness",
          trace.name(order[0])
              + " has ts = "
              + ts[order[0]]
              + ", but the least timestamp, 0, is the initial transaction's");
    }
    int[] latest = trace.initialWrites();
    for (int node : order) {
      for (int read : trace.reads(node)) {
        trace.requireServed(
            read,
            latest[trace.form.readKey(read)],
            "version selection",
            () -> "the latest version below its ts = " + ts[node] + " is");
      }
      trace.apply(node, latest);
    }
    return Order.ofNodes(trace, order);
  }
}
