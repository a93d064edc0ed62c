package dev.seriate.solver.internal;

import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A certificate or a JSON tree that differs from another in one place.
 *
 * @param change the path to that place, without indexes, and what was done there
 */
record Mutant(String change, Object value) {
  /** Returns the mutants of a tree, in which any node may also be replaced by something foreign. */
  static List<Mutant> of(Object tree, List<?> foreign) {
    List<Mutant> all = new ArrayList<>();
    foreign.forEach(other -> all.add(new Mutant(" replaced", other)));
    if (tree instanceof Integer number) {
      IntStream.of(number - 1, number + 1, -number, Integer.MIN_VALUE, Integer.MAX_VALUE)
          .filter(other -> other != number)
          .forEach(other -> all.add(new Mutant(" changed", other)));
    } else if (tree instanceof Long number) {
      all.add(new Mutant(" changed", number + 1));
    } else if (tree instanceof Rule.Kind kind) {
      EnumSet.complementOf(EnumSet.of(kind))
          .forEach(other -> all.add(new Mutant(" changed", other)));
    } else if (tree instanceof int[] ints) {
      for (Mutant mutant : of(Arrays.stream(ints).boxed().toList(), foreign)) {
        all.add(
            new Mutant(
                mutant.change,
                ((List<?>) mutant.value).stream().mapToInt(Integer.class::cast).toArray()));
      }
    } else if (tree instanceof List<?> list) {
      ofList(list, foreign, all);
    } else if (tree instanceof Map<?, ?> map) {
      ofMap(map, foreign, all);
    } else if (tree instanceof Record record) {
      ofRecord(record, all);
    }
    return all;
  }

  private static void ofList(List<?> list, List<?> foreign, List<Mutant> all) {
    for (int i = 0; i < list.size(); i++) {
      List<Object> fewer = new ArrayList<>(list);
      fewer.remove(i);
      all.add(new Mutant(" dropped", fewer));
      for (Mutant mutant : of(list.get(i), foreign)) {
        List<Object> copy = new ArrayList<>(list);
        copy.set(i, mutant.value);
        all.add(new Mutant(mutant.change, copy));
      }
    }
  }

  private static void ofMap(Map<?, ?> map, List<?> foreign, List<Mutant> all) {
    map.forEach(
        (key, part) -> {
          Map<Object, Object> fewer = new LinkedHashMap<>(map);
          fewer.remove(key);
          all.add(new Mutant("." + key + " dropped", fewer));
          for (Mutant mutant : of(part, foreign)) {
            Map<Object, Object> copy = new LinkedHashMap<>(map);
            copy.put(key, mutant.value);
            all.add(new Mutant("." + key + mutant.change, copy));
          }
        });
  }

  private static void ofRecord(Record record, List<Mutant> all) {
    if (record instanceof Fact fact) {
      all.add(new Mutant(" negated", fact.negated()));
    }
    RandomTunings.rebuild(
        record,
        (name, part) -> {
          for (Mutant mutant : of(part, List.of())) {
            all.add(
                new Mutant(
                    "." + name + mutant.change,
                    RandomTunings.rebuild(
                        record, (other, same) -> other.equals(name) ? mutant.value : same)));
          }
          return part;
        });
  }
}
