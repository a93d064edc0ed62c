package dev.seriate.capture;

import java.lang.reflect.Method;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sends each statement in its reporting form, and takes what the server reports. */
final class FollowedStatement extends Follower {
  private final Statement statement;
  private final FollowedConnection connection;
  private final Object connectionProxy;
  private final @Nullable Query prepared;
  private final boolean mayRewrite;
  private final Map<Integer, Access.Parameter> parameters = new HashMap<>();
  private @Nullable Access latest;

  FollowedStatement(
      Statement statement,
      FollowedConnection connection,
      Object connectionProxy,
      @Nullable Query prepared,
      boolean mayRewrite) {
    super(statement);
    this.statement = statement;
    this.connection = connection;
    this.connectionProxy = connectionProxy;
    this.prepared = prepared;
    this.mayRewrite = mayRewrite;
  }

  @Override
  @Nullable Object call(Object proxy, Method method, @Nullable Object[] arguments)
      throws Throwable {
    String name = method.getName();
    if (name.startsWith("set") && arguments.length >= 2 && arguments[0] instanceof Integer index) {
      parameters.put(index, new Access.Parameter(method, arguments.clone()));
    }
    Object result =
        name.startsWith("execute") ? execute(method, arguments) : pass(method, arguments);
    if (result instanceof ResultSet rows) {
      return new FollowedRows(
              rows,
              proxy,
              name.equals("getGeneratedKeys") ? null : latest,
              statement.getMaxRows() == 0,
              connection.capture.schema)
          .as(ResultSet.class);
    } else if (result instanceof ResultSetMetaData about
        && prepared != null
        && prepared.extraColumn) {
      return FollowedRows.withoutLast(about);
    }
    return name.equals("getConnection") ? connectionProxy : result;
  }

  private @Nullable Object execute(Method method, @Nullable Object[] arguments) throws Throwable {
    Capture capture = connection.capture;
    boolean batch = method.getName().endsWith("Batch");
    Query query =
        prepared != null
            ? prepared
            : capture.query(
                arguments.length > 0 && arguments[0] instanceof String sql
                    ? sql
                    : Capture.PLAIN_BATCH,
                mayRewrite);
    if (prepared == null && arguments.length > 0) {
      arguments[0] = query.sent;
    }
    // A batch has many sets of parameters, and nothing tells which made a change.
    Access access = new Access(query, batch ? Map.of() : parameters, Frames.here());
    latest = access;
    capture.count(query);
    return connection.execute(
        access,
        () -> {
          statement.clearWarnings();
          try {
            Object result = pass(method, arguments);
            access.complete =
                !batch
                    && !query.extraColumn
                    && (query.changes
                        || (statement.getFetchSize() == 0 && statement.getMaxRows() == 0));
            return result;
          } finally {
            if (!statement.isClosed()) {
              take(statement.getWarnings(), null, access, capture.schema);
            }
          }
        });
  }
}
