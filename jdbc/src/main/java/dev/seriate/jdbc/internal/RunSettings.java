package dev.seriate.jdbc.internal;

import dev.seriate.harness.Driver;
import dev.seriate.harness.Workload;
import dev.seriate.workloads.internal.Shape;
import java.time.Duration;
import java.util.function.UnaryOperator;

/**
 * What to run on a database.
 *
 * @param driver it runs the workload, with that many sessions
 * @param indexed whether the table gets an index on its values
 * @param outage how long a session tries to connect again
 */
public record RunSettings(
    SqlIsolation isolation,
    Workload workload,
    int sessions,
    Driver driver,
    boolean indexed,
    Duration outage) {
  public static final Duration USUAL_OUTAGE = Duration.ofMinutes(2);

  /**
   * Refuses an index that no query would use, with a message that starts with the setting's name.
   */
  public RunSettings {
    if (indexed && workload != Workload.SCAN) {
      throw new IllegalArgumentException(
          "index: expected the scan workload, as no other queries by value");
    }
  }

  /** Returns the settings for a shape of transactions. The caller says how long the driver runs. */
  public static RunSettings of(
      SqlIsolation isolation,
      Workload workload,
      Shape shape,
      boolean indexed,
      UnaryOperator<Driver> length) {
    return new RunSettings(
        isolation,
        workload,
        shape.sessions(),
        length.apply(
            new Driver(workload)
                .withThreads(shape.sessions())
                .withKeys(shape.keys())
                .withSize(shape.size())
                .withReadShare(shape.readShare())
                .withSkew(shape.skew())),
        indexed,
        USUAL_OUTAGE);
  }

  public RunSettings waiting(Duration longest) {
    return new RunSettings(isolation, workload, sessions, driver, indexed, longest);
  }
}
