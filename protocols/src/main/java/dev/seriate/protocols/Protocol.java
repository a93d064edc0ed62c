package dev.seriate.protocols;

import dev.seriate.history.History;

/**
 * A protocol's construction of its serialization order. Implement it, and {@link Protocols#verify}
 * checks C-rule and V-rule on the result.
 */
@FunctionalInterface
public interface Protocol {
  /**
   * Builds the order from a trace, usually from each {@link
   * dev.seriate.history.Transaction#fields}.
   *
   * @throws ConstraintViolation if the trace breaks one of the protocol's own constraints
   */
  Order order(History trace);
}
