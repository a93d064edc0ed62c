package dev.seriate.capture;

import dev.seriate.history.Status;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds where the transactions of a connection begin and end. */
final class FollowedConnection extends Follower {
  private static final Pattern CONTROL =
      Pattern.compile(
          "(?is)\\s*(?:(?<begin>begin|start\\s+transaction)\\b[^;]*|savepoint\\s+(?<save>[^\\s;]+)|rollback\\s+(?:\\w+\\s+)?to\\s+(?:savepoint\\s+)?(?<to>[^\\s;]+)|(?<commit>commit|end)\\b[^;]*|(?:rollback|abort)\\b[^;]*)\\s*;?\\s*");

  final Capture capture;
  private final Connection connection;
  private @Nullable Work open;

  /** Whether the application sent BEGIN itself. */
  private boolean explicit;

  /** The latest of the connection's notices that was taken. */
  private @Nullable SQLWarning taken;

  /** Something that runs on the server. */
  interface Call {
    @Nullable Object run() throws Throwable;
  }

  FollowedConnection(Connection connection, Capture capture) {
    super(connection);
    this.connection = connection;
    this.capture = capture;
  }

  @Override
  @Nullable Object call(Object proxy, Method method, @Nullable Object[] arguments)
      throws Throwable {
    String name = method.getName();
    if (name.equals("createStatement") || name.startsWith("prepare")) {
      // The concurrency is the second of the two or three numbers at the end.
      int first = name.startsWith("prepare") ? 1 : 0;
      boolean mayRewrite =
          !name.equals("prepareCall")
              && !(arguments.length >= first + 2
                  && Objects.equals(arguments[first + 1], ResultSet.CONCUR_UPDATABLE));
      Query query =
          first == 1 && arguments[0] instanceof String sql ? capture.query(sql, mayRewrite) : null;
      if (query != null) {
        arguments[0] = query.sent;
      }
      return new FollowedStatement(
              (Statement) Objects.requireNonNull(pass(method, arguments)),
              this,
              proxy,
              query,
              mayRewrite)
          .as(method.getReturnType());
    } else if (name.equals("commit")
        || (name.equals("setAutoCommit")
            && Objects.equals(arguments[0], true)
            && !connection.getAutoCommit())) {
      return commit(() -> pass(method, arguments));
    }
    Object result = pass(method, arguments);
    switch (name) {
      case "setSavepoint" ->
          work().savepoints.put(Objects.requireNonNull(result), work().accesses.size());
      case "clearWarnings" -> taken = null;
      case "rollback", "close", "abort" -> {
        if (name.equals("rollback") && arguments.length == 1) {
          work().rollBackTo(Objects.requireNonNull(arguments[0]));
        }
        // A pool may commit what is left open.
        else {
          end(name.equals("rollback") ? Status.ABORTED : Status.UNKNOWN, List.of());
        }
      }
      default -> {}
    }
    return result;
  }

  private Work work() {
    if (open == null) {
      open = capture.begin();
    }
    return open;
  }

  /** Runs a statement in the open transaction, or as one of its own. */
  @Nullable Object execute(Access access, Call call) throws Throwable {
    Matcher control = CONTROL.matcher(access.query.counts ? "" : access.query.text);
    if (control.matches()) {
      return control(control, call);
    }
    boolean alone = !explicit && connection.getAutoCommit();
    Work work = work();
    work.accesses.add(access);
    if (work.accesses.size() == 1) {
      work.label = Frames.label(access.frames, access.frames);
    }
    try {
      Object result = call.run();
      if (alone) {
        end(Status.COMMITTED, access.frames);
      }
      return result;
    } catch (SQLException e) {
      work.failed = true;
      if (alone) {
        end(Status.UNKNOWN, access.frames);
      }
      throw e;
    }
  }

  private @Nullable Object control(Matcher control, Call call) throws Throwable {
    if (control.group("commit") != null) {
      return commit(call);
    }
    Object result = call.run();
    if (control.group("begin") != null) {
      explicit = true;
    } else if (control.group("save") != null) {
      work().savepoints.put(Mentions.name(control.group("save")), work().accesses.size());
    } else if (control.group("to") != null) {
      work().rollBackTo(Mentions.name(control.group("to")));
    } else {
      end(Status.ABORTED, List.of());
    }
    return result;
  }

  private @Nullable Object commit(Call call) throws Throwable {
    Work work = open;
    if (work == null) {
      explicit = false;
      return call.run();
    }
    try {
      Object result = call.run();
      // Deferred triggers write during the commit.
      Access deferred = new Access(capture.query("COMMIT", false), Map.of(), Frames.here());
      taken = take(connection.getWarnings(), taken, deferred, capture.schema);
      work.accesses.add(deferred);
      end(work.failed ? Status.UNKNOWN : Status.COMMITTED, deferred.frames);
      return result;
    } catch (SQLException e) {
      end(
          String.valueOf(e.getSQLState()).matches("(40001|40P01|23...)")
              ? Status.ABORTED
              : Status.UNKNOWN,
          List.of());
      throw e;
    }
  }

  private void end(Status status, List<StackTraceElement> frames) {
    Work work = open;
    if (work != null) {
      if (!work.accesses.isEmpty()) {
        work.label = Frames.label(work.accesses.get(0).frames, frames);
      }
      work.status = status;
      work.end = System.nanoTime();
    }
    open = null;
    explicit = false;
  }
}
