package dev.seriate.history.internal.model;

import dev.seriate.history.Operation;
import dev.seriate.history.Value;
import java.util.List;

/** Numbers the keys and values of an {@link Operation}, and adds it to a builder. */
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
}
