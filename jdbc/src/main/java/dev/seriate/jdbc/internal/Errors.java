package dev.seriate.jdbc.internal;

import dev.seriate.history.internal.model.IdleRun;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The errors of a run. Conflicts and outages belong to a test; any other error spoils it. */
final class Errors {
  /** An UPDATE matched no row. At read uncommitted, H2 does that while another changes the row. */
  static final String NO_ROW = "02000";

  /**
   * Lock timeouts and update conflicts outside class 40: PostgreSQL's, H2's, Oracle's and Db2's.
   */
  private static final Set<String> CONFLICT_STATES =
      Set.of(NO_ROW, "55P03", "HYT00", "90131", "61000", "72000", "57033");

  /** The same by error code: MySQL's and MariaDB's, and SQL Server's. */
  private static final Set<Integer> CONFLICT_CODES =
      Set.of(1020, 1205, 1213, 1222, 3960, 41302, 41305, 41325);

  /**
   * Shutdown, a cancelled statement, too many connections, and a server that has become a replica.
   */
  private static final List<String> OUTAGE_STATES = List.of("57", "53300", "70100", "25006");

  private final Map<String, Long> kinds = new TreeMap<>();
  private long lostConnections;
  private @Nullable SQLException spoiling;
  private volatile @Nullable SQLException cannotRun;

  /**
   * Class 40 is "transaction rollback", save 40003, "statement completion unknown". YugabyteDB also
   * gives 40001 for an operation that "expired", which may have committed.
   */
  static boolean isRollback(SQLException e) {
    String state = state(e);
    return e instanceof Client.NotSent
        || isBusy(e)
        || (state.startsWith("40")
            && !state.equals("40003")
            && !String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("expired"));
  }

  /** SQLite has no SQL states. */
  private static boolean isBusy(SQLException e) {
    return String.valueOf(e.getMessage()).matches("(?s)\\[SQLITE_(BUSY|LOCKED).*");
  }

  /** After these the connection may work again, but as a new session with default settings. */
  static boolean isDisconnection(SQLException e) {
    return state(e).startsWith("08") || state(e).equals("25S03");
  }

  private static String state(SQLException e) {
    return Objects.requireNonNullElse(e.getSQLState(), "");
  }

  synchronized void add(SQLException e, boolean lost) {
    String state = state(e);
    kinds.merge(
        IdleRun.kind((state.isEmpty() ? "no state" : state) + ": " + e.getMessage()),
        1L,
        Long::sum);
    lostConnections += lost ? 1 : 0;
    boolean conflict =
        state.startsWith("40")
            || isBusy(e)
            || CONFLICT_STATES.contains(state)
            || CONFLICT_CODES.contains(e.getErrorCode());
    if (!conflict && !lost && OUTAGE_STATES.stream().noneMatch(state::startsWith)) {
      spoiling = spoiling == null ? e : spoiling;
      // Bad syntax, a missing right or an unsupported feature will fail every time.
      if (state.startsWith("42") || state.startsWith("0A")) {
        cannotRun = e;
      }
    }
  }

  @Nullable SQLException cannotRun() {
    return cannotRun;
  }

  /** Returns the first error that was neither a conflict nor an outage, or null. */
  synchronized @Nullable SQLException spoiling() {
    return spoiling;
  }

  synchronized long lostConnections() {
    return lostConnections;
  }

  /** Lists the commonest errors with their counts; it is empty if there were none. */
  synchronized String commonest() {
    return IdleRun.commonest(kinds);
  }

  static String describe(SQLException e) {
    return state(e).isEmpty() ? "" : " (SQL state " + state(e) + ")";
  }
}
