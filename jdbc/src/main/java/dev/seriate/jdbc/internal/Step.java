package dev.seriate.jdbc.internal;

import dev.seriate.harness.internal.Rows;
import dev.seriate.history.Condition;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.Range;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a schedule.
 *
 * @param session from 0; each has one transaction
 * @param condition for a scan, what it asks for
 */
record Step(int session, Kind kind, int key, long value, @Nullable Condition condition) {
  enum Kind {
    READ,
    READ_LIST,
    SCAN,
    INSERT,
    UPDATE,
    DELETE,
    APPEND,
    COMMIT
  }

  static Step commit(int session) {
    return new Step(session, Kind.COMMIT, 0, 0, null);
  }

  boolean isChange() {
    return kind == Kind.INSERT || kind == Kind.UPDATE || kind == Kind.DELETE || kind == Kind.APPEND;
  }

  void run(Rows rows) throws Exception {
    switch (kind) {
      case READ -> rows.read(key);
      case READ_LIST -> rows.readList(key);
      case INSERT -> rows.insert(key, value);
      case UPDATE -> rows.replace(key, value);
      case DELETE -> rows.replace(key, null);
      case APPEND -> rows.append(key, value);
      case SCAN -> {
        Range keys = Filter.of(Objects.requireNonNull(condition).toValue()).keys();
        rows.select(
            bound(keys.low(), Integer.MIN_VALUE), bound(keys.high(), Integer.MAX_VALUE), condition);
      }
      case COMMIT -> throw new IllegalStateException("a commit is no operation");
    }
  }

  private static int bound(Value bound, int open) {
    return bound instanceof Value.Int number ? Math.toIntExact(number.value()) : open;
  }
}
