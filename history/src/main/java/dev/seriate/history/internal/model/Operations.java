package dev.seriate.history.internal.model;

import dev.seriate.history.Operation;
import dev.seriate.history.Value;
import java.util.List;

/** Converts between an {@link Operation} and its numbers in a recording. */
public final class Operations {
  private Operations() {}

  /** Adds an operation. Only a scan can be at once with the one before. */
  public static void add(RecordingBuilder builder, Operation operation, boolean atOnce) {
    Value value = operation.value();
    if (operation.kind() == Operation.Kind.SCAN) {
      builder.scan(Filter.of(operation.key()), -1, atOnce);
      for (Value row : ((Value.Items) value).elements()) {
        List<Value> pair = ((Value.Items) row).elements();
        int key = builder.key(pair.get(0));
        builder.row(key, builder.version(key, pair.get(1)));
      }
      return;
    }
    int key = builder.key(operation.key());
    if (operation.kind() == Operation.Kind.DELETE) {
      builder.delete(key);
    } else if (operation.kind() == Operation.Kind.CAS) {
      List<Value> pair = ((Value.Items) value).elements();
      builder.swap(key, builder.version(key, pair.get(0)), builder.version(key, pair.get(1)));
    } else if (operation.kind() == Operation.Kind.WRITE) {
      builder.write(key, builder.version(key, value));
    } else if (operation.kind() == Operation.Kind.APPEND) {
      builder.append(key, builder.version(key, value));
    } else if (value instanceof Value.Items items) {
      builder.readList(key, builder.list(key, items));
    } else {
      builder.read(key, builder.version(key, value));
    }
  }

  static Operation of(Recording history, int op) {
    byte stored = history.kind(op);
    boolean marked =
        stored != Recording.READ
            && (history.opKinds[op] & (Recording.DELETE | Recording.AS_NULL)) != 0;
    Operation.Kind kind =
        switch (stored) {
          case Recording.WRITE -> marked ? Operation.Kind.DELETE : Operation.Kind.WRITE;
          case Recording.APPEND -> Operation.Kind.APPEND;
          default -> Operation.Kind.READ;
        };
    Value value =
        marked
            ? Value.NULL
            : stored == Recording.READ_LIST
                ? history.lists().value(history.value(op), history.versions())
                : history.versions().value(history.value(op));
    return new Operation(kind, history.keys().get(history.key(op)), value);
  }
}
