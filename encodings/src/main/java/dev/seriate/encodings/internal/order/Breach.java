package dev.seriate.encodings.internal.order;

/**
 * Why a given order is rejected.
 *
 * @param rule what it breaks
 * @param transactions those involved: for V-rule the reader, the source unless it is t0, and the
 *     competing writer
 * @param message a sentence that names them, with the key and value
 */
public record Breach(Rule rule, int[] transactions, String message) {
  /** What an order can break. V-rule is the last two together. */
  public enum Rule {
    /** It is cyclic, or does not hold the right transactions. */
    ORDER("order"),
    LEVEL("level"),
    /** A read that no order can explain. */
    READ("read"),
    C_RULE("C-rule"),
    ENDPOINT_COMPARABILITY("V-rule (endpoint comparability)"),
    NO_INTERPOSITION("V-rule (no interposition)");

    private final String label;

    Rule(String label) {
      this.label = label;
    }

    @Override
    public String toString() {
      return label;
    }
  }
}
