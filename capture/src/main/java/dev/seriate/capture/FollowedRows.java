package dev.seriate.capture;

import java.lang.reflect.Method;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes the rows behind each row that the application fetches, and hides the column that has them.
 */
final class FollowedRows extends Follower {
  private static final Set<String> JUMPS =
      Set.of("first", "last", "absolute", "relative", "previous", "afterLast", "beforeFirst");

  private final ResultSet rows;
  private final Object statement;
  private final @Nullable Access access;
  private final Schema schema;

  /** The hidden column, or 0. */
  private final int extra;

  private boolean whole;
  private @Nullable SQLWarning taken;

  FollowedRows(
      ResultSet rows, Object statement, @Nullable Access access, boolean whole, Schema schema)
      throws SQLException {
    super(rows);
    this.rows = rows;
    this.statement = statement;
    this.access = access;
    this.whole = whole;
    this.schema = schema;
    extra = access != null && access.query.extraColumn ? rows.getMetaData().getColumnCount() : 0;
  }

  @Override
  @Nullable Object call(Object proxy, Method method, @Nullable Object[] arguments)
      throws Throwable {
    String name = method.getName();
    if (extra > 0
        && name.startsWith("get")
        && arguments.length > 0
        && arguments[0] instanceof Integer index) {
      requireColumn(index, extra - 1);
    }
    Object result = pass(method, arguments);
    whole &= !JUMPS.contains(name);
    if (name.equals("clearWarnings")) {
      taken = null;
    } else if (access != null && (name.equals("next") || JUMPS.contains(name))) {
      // With a cursor, notices come with each fetch.
      taken = take(rows.getWarnings(), taken, access, schema);
      if (extra > 0 && Objects.equals(result, true)) {
        access.saw(rows.getString(extra));
      }
      access.complete |= whole && Objects.equals(result, false);
    }
    return name.equals("getStatement")
        ? statement
        : (extra > 0 && result instanceof ResultSetMetaData about) ? withoutLast(about) : result;
  }

  private static void requireColumn(int index, int count) throws SQLException {
    if (index < 1 || index > count) {
      throw new SQLException(
          "The column index is out of range: " + index + ", number of columns: " + count + ".",
          "22023");
    }
  }

  static ResultSetMetaData withoutLast(ResultSetMetaData about) {
    return new Follower(about) {
      @Override
      @Nullable Object call(Object proxy, Method method, @Nullable Object[] arguments)
          throws Throwable {
        if (arguments.length == 1 && arguments[0] instanceof Integer index) {
          requireColumn(index, about.getColumnCount() - 1);
        }
        return method.getName().equals("getColumnCount")
            ? (Object) (about.getColumnCount() - 1)
            : pass(method, arguments);
      }
    }.as(ResultSetMetaData.class);
  }
}
