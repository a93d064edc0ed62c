package dev.seriate.harness;

import java.util.Locale;

/** What the transactions of a {@link Driver} do. */
public enum Workload {
  /** Reads and blind writes, each of a value of its own. */
  REGISTERS,
  /** Appends to lists and reads of whole lists, which show the order of their versions. */
  APPEND,
  /** Transfers whose new balances the client computes, and audits of many accounts. */
  BANK,
  /** Scans by key and by value, of rows that are inserted, updated and deleted. */
  SCAN;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
