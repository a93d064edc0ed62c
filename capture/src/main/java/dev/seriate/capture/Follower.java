package dev.seriate.capture;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.SQLWarning;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A JDBC object that passes each call on, and hides the capture's own notices. */
abstract class Follower implements InvocationHandler {
  final Object real;

  Follower(Object real) {
    this.real = real;
  }

  <T> T as(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(Follower.class.getClassLoader(), new Class<?>[] {type}, this));
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public final @Nullable Object invoke(
      Object proxy, Method method, @Nullable Object @Nullable [] given) throws Throwable {
    @Nullable Object[] arguments = given == null ? new Object[0] : given;
    return switch (method.getName()) {
      case "equals" -> proxy == arguments[0];
      case "getWarnings" -> withoutOwn((SQLWarning) pass(method, arguments));
      case "unwrap" ->
          arguments[0] instanceof Class<?> type && type.isInstance(proxy)
              ? proxy
              : pass(method, arguments);
      default -> call(proxy, method, arguments);
    };
  }

  abstract @Nullable Object call(Object proxy, Method method, @Nullable Object[] arguments)
      throws Throwable;

  final @Nullable Object pass(Method method, @Nullable Object[] arguments) throws Throwable {
    try {
      return method.invoke(real, arguments);
    } catch (InvocationTargetException e) {
      throw Objects.requireNonNullElse(e.getCause(), e);
    }
  }

  static boolean isOwn(SQLWarning warning) {
    String message = String.valueOf(warning.getMessage());
    return message.startsWith(Schema.CHANGED) || message.startsWith(Schema.SAW);
  }

  private static @Nullable SQLWarning withoutOwn(@Nullable SQLWarning first) {
    SQLWarning kept = null;
    boolean any = false;
    for (SQLWarning warning = first; warning != null; warning = warning.getNextWarning()) {
      if (isOwn(warning)) {
        any = true;
        continue;
      }
      SQLWarning copy =
          new SQLWarning(warning.getMessage(), warning.getSQLState(), warning.getErrorCode());
      if (kept == null) {
        kept = copy;
      } else {
        kept.setNextWarning(copy);
      }
    }
    return any ? kept : first;
  }

  /** Hands the notices after one that was taken already to a statement, and returns the last. */
  static @Nullable SQLWarning take(
      @Nullable SQLWarning first, @Nullable SQLWarning taken, Access access, Schema schema) {
    SQLWarning last = taken;
    for (SQLWarning warning = taken == null ? first : taken.getNextWarning();
        warning != null;
        warning = warning.getNextWarning()) {
      if (isOwn(warning)) {
        access.notice(String.valueOf(warning.getMessage()), schema);
      }
      last = warning;
    }
    return last;
  }
}
