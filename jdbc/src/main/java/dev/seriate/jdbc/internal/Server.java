package dev.seriate.jdbc.internal;

import java.util.ArrayList;
import java.util.List;

/**
 * What a database says of itself before a run.
 *
 * @param isolation the one in effect, spelt as {@link SqlIsolation} spells its own
 * @param transactional whether a rollback undid a write to the recorder's table
 */
public record Server(
    String product, String version, SqlIsolation asked, String isolation, boolean transactional) {
  /** Returns the reasons why a run would not test what was asked for. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!isolation.equals(asked.toString())) {
      warnings.add(product + " was asked for " + asked + ", but says that it runs at " + isolation);
    }
    if (!transactional) {
      warnings.add(
          "the table is not transactional (as with MyISAM): a rollback did not undo a write, so expect violations at any isolation");
    }
    return warnings;
  }
}
