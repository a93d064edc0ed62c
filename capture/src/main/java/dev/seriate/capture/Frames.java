package dev.seriate.capture;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The application's part of a call stack. */
final class Frames {
  private static final Pattern FRAMEWORK =
      Pattern.compile(
          "(java|javax|jakarta|jdk|sun|kotlin|scala|com[.](sun|zaxxer|mchange)|org[.](hibernate|springframework|postgresql|junit|jooq|jdbi|mybatis|apache|eclipse|jboss|assertj)|net[.]bytebuddy|io[.]agroal|dev[.]seriate[.]capture)[.].*");

  private static final ClassValue<Boolean> IS_OWN =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return !FRAMEWORK.matcher(type.getName()).matches();
        }
      };

  private Frames() {}

  /** Returns the application's frames, the innermost first. */
  static List<StackTraceElement> here() {
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(
            frames ->
                frames
                    .filter(frame -> IS_OWN.get(frame.getDeclaringClass()))
                    .map(StackWalker.StackFrame::toStackTraceElement)
                    .toList());
  }

  /**
   * Returns a name such as Shop.buy. A lambda and a framework's subclass go by the method that they
   * stand for.
   */
  static String method(StackTraceElement frame) {
    String type = frame.getClassName();
    int generated = type.indexOf("$$");
    String name = frame.getMethodName();
    type = type.substring(type.lastIndexOf('.') + 1, generated < 0 ? type.length() : generated);
    return type.substring(type.lastIndexOf('$') + 1)
        + "."
        + (name.startsWith("lambda$")
            ? name.substring("lambda$".length(), name.lastIndexOf('$'))
            : name);
  }

  static String place(List<StackTraceElement> frames) {
    return frames.stream()
        .filter(frame -> !frame.getClassName().contains("$$"))
        .findFirst()
        .map(frame -> method(frame) + "(" + frame.getFileName() + ":" + frame.getLineNumber() + ")")
        .orElse("unknown");
  }

  /** Returns the innermost method that ran both a transaction's first statement and its end. */
  static String label(List<StackTraceElement> first, List<StackTraceElement> end) {
    Set<String> ending = end.stream().map(Frames::method).collect(Collectors.toSet());
    return first.stream()
        .map(Frames::method)
        .filter(ending::contains)
        .findFirst()
        .orElse(first.isEmpty() ? "unknown" : method(first.get(0)));
  }
}
