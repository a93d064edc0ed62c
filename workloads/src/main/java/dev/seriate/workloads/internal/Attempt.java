package dev.seriate.workloads.internal;

import dev.seriate.history.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One try at a transaction: what it read from the store, and what it will write if it commits. */
final class Attempt {
  private final IntFunction<@Nullable Object> store;
  private final List<Step> steps = new ArrayList<>();

  record Step(Operation.Kind kind, int key, @Nullable Object value) {}

  Attempt(IntFunction<@Nullable Object> store) {
    this.store = store;
  }

  /** Reads the committed value; an application reads a key before it writes it, or not at all. */
  @Nullable Object read(int key) {
    Object value = store.apply(key);
    steps.add(new Step(Operation.Kind.READ, key, value));
    return value;
  }

  void write(int key, @Nullable Object value) {
    steps.add(new Step(Operation.Kind.WRITE, key, value));
  }

  int readNumber(int key) {
    return read(key) instanceof Integer number ? number : 0;
  }

  /** Zero is stored as null, so that the initial value recurs like any other. */
  void writeNumber(int key, int number) {
    write(key, number == 0 ? null : number);
  }

  List<Step> steps(Operation.Kind kind) {
    return steps.stream().filter(step -> step.kind == kind).toList();
  }

  Draft draft(Object id) {
    Draft draft = new Draft(id);
    steps.forEach(step -> draft.add(step.kind, step.key, step.value));
    return draft;
  }
}
