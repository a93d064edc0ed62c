package dev.seriate.kernel.internal;

import dev.seriate.history.internal.model.Assumption;
import java.util.List;

/** Why a core has no serial order, in a form that {@link Kernel} can check. */
public sealed interface Certificate {
  /** Returns the name that results give to this kind of certificate. */
  String method();

  /** Every order can be tried, so nothing need be said. */
  record Exhaustion() implements Certificate {
    @Override
    public String method() {
      return "enumeration";
    }
  }

  /**
   * Steps, and then a rule each of whose alternatives is ruled out or fails as a case.
   *
   * <p>The facts known at a place are numbered from 1: those of the enclosing arguments, the case
   * assumed, then the steps. A {@code because} goes through a rule's alternatives in turn. It rules
   * out "a precedes b" by a chain of facts from b to a, and any other by its negation.
   */
  record Argument(List<Step> steps, Rule rule, int[] because, List<Case> cases)
      implements Certificate {
    @Override
    public String method() {
      return "argument";
    }
  }

  /**
   * Two cases for an unknown transaction with a swap, each refuted under that {@link Assumption}.
   *
   * @param swap the read of one of its swaps
   */
  record ByOutcome(int swap, Certificate noEffect, Certificate tookEffect) implements Certificate {
    @Override
    public String method() {
      return noEffect.method().equals("argument") && tookEffect.method().equals("argument")
          ? "argument"
          : "proof";
    }
  }

  /** A fact that is the one alternative which a rule leaves. */
  record Step(Fact fact, Rule rule, int[] because) {}

  /** An alternative, and why it fails. */
  record Case(Fact assumed, Argument argument) {}

  /**
   * A refutation by reverse unit propagation (RUP). Literals are as in DIMACS. Clauses are numbered
   * from 1: the given ones, then the learnt ones, of which the last is empty.
   *
   * @param variables what each variable, from 1, stands for
   */
  record Proof(List<Fact> variables, List<Rule> given, List<Learnt> learnt) implements Certificate {
    @Override
    public String method() {
      return "proof";
    }
  }

  /** A clause, and the earlier ones that propagate its negation to a conflict, in that order. */
  record Learnt(int[] literals, int[] hints) {}
}
