package dev.seriate.workloads.internal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A propositional formula: clauses of DIMACS literals. */
public record Cnf(List<int[]> clauses) {
  /** Draws random 3-SAT at 4.26 clauses a variable, where it is hardest. */
  public static Cnf random(int variables, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return new Cnf(
        Stream.generate(
                () ->
                    random
                        .ints(1, variables + 1)
                        .distinct()
                        .limit(Math.min(3, variables))
                        .map(variable -> random.nextBoolean() ? variable : -variable)
                        .toArray())
            .limit(Math.round(4.26 * variables))
            .toList());
  }

  /**
   * Parses DIMACS.
   *
   * @throws IllegalArgumentException with the line, if it is malformed
   */
  public static Cnf parse(String name, List<String> lines) {
    List<int[]> clauses = new ArrayList<>();
    IntArrayList clause = new IntArrayList();
    // SATLIB's files end with a line "%".
    for (int i = 0; i < lines.size() && !lines.get(i).startsWith("%"); i++) {
      String line = lines.get(i).strip();
      for (String word :
          line.isEmpty() || line.startsWith("c") || line.startsWith("p")
              ? new String[0]
              : line.split("\\s+", -1)) {
        if (!word.matches("-?[0-9]{1,9}")) {
          throw new IllegalArgumentException(
              name + ":" + (i + 1) + ": expected a literal, found " + word);
        } else if (Integer.parseInt(word) == 0) {
          clauses.add(clause.toIntArray());
          clause.clear();
        } else {
          clause.add(Integer.parseInt(word));
        }
      }
    }
    if (!clause.isEmpty() || clauses.isEmpty()) {
      throw new IllegalArgumentException(
          name + ":" + lines.size() + ": expected a clause that ends in 0");
    }
    return new Cnf(clauses);
  }

  /** Spells the formula in DIMACS. */
  public String dimacs() {
    int variables = clauses.stream().flatMapToInt(Arrays::stream).map(Math::abs).max().orElse(0);
    StringBuilder text = new StringBuilder("p cnf " + variables + " " + clauses.size() + "\n");
    for (int[] clause : clauses) {
      Arrays.stream(clause).forEach(literal -> text.append(literal).append(' '));
      text.append("0\n");
    }
    return text.toString();
  }
}
