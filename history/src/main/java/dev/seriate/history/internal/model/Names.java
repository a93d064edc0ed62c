package dev.seriate.history.internal.model;

import dev.seriate.history.Value;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers values densely, in order of first appearance. */
public final class Names {
  private final Long2IntOpenHashMap integers = new Long2IntOpenHashMap();
  private final Object2IntOpenHashMap<String> texts = new Object2IntOpenHashMap<>();
  private final Map<Value, Integer> others = new HashMap<>();
  private final List<Value> values = new ArrayList<>();

  /**
   * Each small integer's number plus one, or 0: a tenth the size of the map, so it stays cached.
   */
  private int[] small = new int[0];

  Names() {
    integers.defaultReturnValue(-1);
    texts.defaultReturnValue(-1);
  }

  int intern(long name) {
    if (name >= 0 && name < small.length && small[(int) name] > 0) {
      return small[(int) name] - 1;
    }
    int known = integers.putIfAbsent(name, values.size());
    int number = known >= 0 ? known : add(new Value.Int(name));
    if (name >= 0 && name < 4L * values.size()) {
      small = IntArrays.grow(small, (int) name + 1);
      small[(int) name] = number + 1;
    }
    return number;
  }

  int intern(String name) {
    int known = texts.putIfAbsent(name, values.size());
    return known >= 0 ? known : add(new Value.Text(name));
  }

  int intern(Value name) {
    if (name instanceof Value.Int number) {
      return intern(number.value());
    } else if (name instanceof Value.Text text) {
      return intern(text.value());
    }
    Integer known = others.putIfAbsent(name, values.size());
    return known != null ? known : add(name);
  }

  private int add(Value value) {
    values.add(value);
    return values.size() - 1;
  }

  /** Returns the number of a name, or -1. */
  public int find(Value name) {
    if (name instanceof Value.Int number) {
      return integers.get(number.value());
    }
    return name instanceof Value.Text text
        ? texts.getInt(text.value())
        : others.getOrDefault(name, -1);
  }

  public Value get(int number) {
    return values.get(number);
  }

  public int size() {
    return values.size();
  }
}
