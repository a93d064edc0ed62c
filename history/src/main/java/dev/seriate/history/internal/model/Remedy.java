package dev.seriate.history.internal.model;

import java.util.Locale;
import java.util.function.Function;

/**
 * What a message advises the user to do. The words here suit a caller of the library; a front end
 * that has its own controls supplies others through {@link Wording}.
 */
public enum Remedy {
  MORE_TIME("raise the timeout, where 0 is no limit"),
  MORE_HEAP("give the JVM a larger heap"),
  /** Takes the engine's name. */
  OTHER_ENGINE("try the %s engine"),
  /** Takes the value, spelt out. */
  INITIAL_VALUE("declare %s as the initial value"),
  KEEP_WHOLE_RECORDS("Use allowingTruncated() to check the whole records before it"),
  /** Takes what the file consists of, and where, such as "lines before it". */
  IF_CUT_OFF("if the file was cut off, allowingTruncated() checks the whole %s"),
  NAME_FORMAT("HistoryReader.withFormat names the format"),
  SEE_JSON("the JSON has them all"),
  USE_SMTLIB("SMT-LIB needs no transitivity clauses"),
  ADD_DRIVER("another driver's jar");

  private final String template;

  Remedy(String template) {
    this.template = template;
  }

  /** Returns the advice in the wording of this thread. */
  public String text(Object... arguments) {
    Function<Remedy, String> wording = Wording.current();
    return String.format(Locale.ROOT, wording == null ? template : wording.apply(this), arguments);
  }
}
