package dev.seriate.cli;

import dev.seriate.history.internal.model.Remedy;
import java.util.function.Function;

/** The library's remedies, in the words of the command line. */
final class Flags implements Function<Remedy, String> {
  @Override
  public String apply(Remedy remedy) {
    return switch (remedy) {
      case MORE_TIME -> "raise it with --timeout, where 0 is no limit";
      case MORE_HEAP -> "give the JVM more, as in JAVA_OPTS=-Xmx8g";
      case OTHER_ENGINE -> "try --engine %s";
      case INITIAL_VALUE -> "pass --initial %s";
      case KEEP_WHOLE_RECORDS -> "Pass --allow-truncated to check the whole records before it";
      case IF_CUT_OFF -> "if the file was cut off, --allow-truncated checks the whole %s";
      case NAME_FORMAT -> "--format names the format";
      case SEE_JSON -> "--json has them all";
      case USE_SMTLIB -> "--to smtlib needs no transitivity clauses";
      case ADD_DRIVER -> "another driver's jar after --driver";
    };
  }
}
