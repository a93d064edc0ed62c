package dev.seriate.kernel.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks a proof by unit propagation, in time linear in the clauses that its hints name. */
final class ProofCheck {
  private final List<int[]> clauses = new ArrayList<>();
  private final int variables;

  /** By literal, plus the number of variables: the latest learnt clause under which it was true. */
  private final int[] trueAt;

  private ProofCheck(int variables) {
    this.variables = variables;
    trueAt = new int[2 * variables + 1];
  }

  static void check(Rules rules, Certificate.Proof proof) {
    ProofCheck check = new ProofCheck(proof.variables().size());
    Map<Fact, Integer> literals = new HashMap<>();
    for (int variable = 1; variable <= check.variables; variable++) {
      literals.put(proof.variables().get(variable - 1), variable);
      literals.put(proof.variables().get(variable - 1).negated(), -variable);
    }
    for (Rule rule : proof.given()) {
      check.add(
          rules.alternatives(rule).stream()
              .mapToInt(fact -> literals.getOrDefault(fact, 0))
              .toArray());
    }
    for (Certificate.Learnt learnt : proof.learnt()) {
      check.add(learnt.literals());
      Rejected.unless(check.follows(learnt), "a learnt clause does not follow by unit propagation");
    }
    Rejected.unless(
        !check.clauses.isEmpty() && check.clauses.get(check.clauses.size() - 1).length == 0,
        "the last clause is not empty");
  }

  private void add(int[] clause) {
    for (int literal : clause) {
      Rejected.unless(
          literal != 0 && literal >= -variables && literal <= variables,
          "a clause holds a fact that has no variable");
    }
    clauses.add(clause);
  }

  /** Supposes the newest clause false. Each hint must then force a literal, until one fails. */
  private boolean follows(Certificate.Learnt learnt) {
    int now = clauses.size();
    for (int literal : learnt.literals()) {
      trueAt[variables - literal] = now;
    }
    for (int hint : learnt.hints()) {
      Rejected.unless(hint >= 1 && hint < now, "a hint names no earlier clause");
      int forced = 0;
      for (int literal : clauses.get(hint - 1)) {
        if (trueAt[variables - literal] != now) {
          Rejected.unless(forced == 0 || forced == literal, "a hint forces nothing");
          forced = literal;
        }
      }
      if (forced == 0) {
        return true;
      }
      trueAt[variables + forced] = now;
    }
    return false;
  }
}
