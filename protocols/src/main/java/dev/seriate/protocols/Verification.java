package dev.seriate.protocols;

import java.util.List;

/** Whether a trace's own order is a serial one. */
public sealed interface Verification {
  /**
   * The constraints hold, and the order satisfies C-rule and V-rule.
   *
   * @param order the ids in that order; for a partial order, in one linear extension
   */
  record Accepted(List<String> order) implements Verification {}

  /**
   * A constraint or a rule fails. The history may still be serializable by another order.
   *
   * @param constraint its name
   * @param message a sentence with the transactions and values
   */
  record Rejected(String constraint, String message) implements Verification {}
}
