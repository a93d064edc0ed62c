package dev.seriate.workloads.internal;

import dev.seriate.history.Operation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Turns a formula into a history that is serializable exactly when the formula is satisfiable,
 * after Papadimitriou's proof that the problem is NP-complete.
 *
 * <p>Each variable, and each occurrence of a literal, is a V-rule choice: true puts its rival
 * before its source, false after its reader. An occurrence that is true closes a cycle unless its
 * variable agrees, and a clause's occurrences close one if all are false. Since a negation is an
 * occurrence with a choice of its own, clauses may mix signs.
 */
public final class SatReduction {
  private final List<Draft> drafts = new ArrayList<>();
  private int keys;

  private record Choice(Draft source, Draft reader, Draft rival) {}

  private SatReduction() {}

  /** Returns the history's transactions, shuffled by a seed. */
  public static List<Draft> of(Cnf formula, long seed) {
    SatReduction reduction = new SatReduction();
    Map<Integer, Choice> variables = new HashMap<>();
    for (int[] clause : formula.clauses()) {
      List<Choice> occurrences = new ArrayList<>();
      for (int literal : clause) {
        Choice variable =
            variables.computeIfAbsent(Math.abs(literal), unseen -> reduction.choice());
        Choice occurrence = reduction.choice();
        reduction.force(occurrence.source, literal > 0 ? variable.reader : variable.rival);
        reduction.force(literal > 0 ? variable.rival : variable.source, occurrence.rival);
        occurrences.add(occurrence);
      }
      for (int i = 0; i < clause.length; i++) {
        reduction.force(occurrences.get(i).rival, occurrences.get((i + 1) % clause.length).reader);
      }
      if (clause.length == 0) {
        Choice contradiction = reduction.choice();
        reduction.force(contradiction.reader, contradiction.source);
      }
    }
    Collections.shuffle(reduction.drafts, new Random(seed));
    return reduction.drafts;
  }

  private Choice choice() {
    Choice choice = new Choice(draft(), draft(), draft());
    choice.rival.add(Operation.Kind.WRITE, force(choice.source, choice.reader), 2);
    return choice;
  }

  private Draft draft() {
    drafts.add(new Draft(drafts.size()));
    return drafts.get(drafts.size() - 1);
  }

  /** Puts one transaction before another by C-rule on a new key, which it returns. */
  private int force(Draft first, Draft second) {
    first.add(Operation.Kind.WRITE, keys, 1);
    second.add(Operation.Kind.READ, keys, 1);
    return keys++;
  }
}
