package dev.seriate.cli;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Words a faulty command line for its user, where picocli would speak of types and indexes. */
final class UsageWords {
  private UsageWords() {}

  /** Replaces picocli's own converters, for the commands that have been added. */
  static CommandLine install(CommandLine root) {
    ITypeConverter<Integer> toInt = text -> (int) whole(text, Integer.MIN_VALUE, Integer.MAX_VALUE);
    ITypeConverter<Long> toLong = text -> whole(text, Long.MIN_VALUE, Long.MAX_VALUE);
    ITypeConverter<Double> toDouble = UsageWords::number;
    ITypeConverter<Boolean> toBoolean = UsageWords::flag;
    return root.registerConverter(int.class, toInt)
        .registerConverter(Integer.class, toInt)
        .registerConverter(long.class, toLong)
        .registerConverter(Long.class, toLong)
        .registerConverter(double.class, toDouble)
        .registerConverter(Double.class, toDouble)
        .registerConverter(boolean.class, toBoolean)
        .registerConverter(Boolean.class, toBoolean)
        .registerConverter(Path.class, UsageWords::file);
  }

  static String of(ParameterException e) {
    if (e instanceof UnmatchedArgumentException extra
        && !extra.isUnknownOption()
        && !extra.getUnmatched().isEmpty()) {
      String first = extra.getUnmatched().get(0);

      return e.getCommandLine().getParent() == null
          ? unknownCommand(first)
          : "Unexpected argument '"
              + first
              + "': "
              + e.getCommandLine().getCommandName()
              + (e.getCommandLine().getCommandSpec().positionalParameters().isEmpty()
                  ? " takes only options"
                  : " takes one PATH");
    } else if (e instanceof MissingParameterException missing
        && !missing.getMissing().isEmpty()
        && missing.getMissing().stream().allMatch(ArgSpec::isPositional)) {
      return "Missing required parameter: '" + missing.getMissing().get(0).paramLabel() + "'";
    } else if (e.getArgSpec() instanceof OptionSpec option && e.getCause() != null) {
      return "Invalid value for option '"
          + option.longestName()
          + "': "
          + (e.getCause() instanceof TypeConversionException
                  || e.getCause() instanceof UsageException
              ? e.getCause().getMessage()
              : "cannot read '" + e.getValue() + "'");
    }
    return String.valueOf(e.getMessage());
  }

  static String unknownCommand(String name) {
    return "Unknown command '" + name + "': expected one of " + String.join(", ", Commands.NAMES);
  }

  private static long whole(String text, long least, long most) {
    BigInteger number;
    try {
      number = new BigInteger(text);
    } catch (NumberFormatException e) {
      throw expected("a whole number", text);
    }
    if (number.bitLength() >= Long.SIZE
        || number.longValue() < least
        || number.longValue() > most) {
      throw expected(number.signum() > 0 ? "at most " + most : "a larger number", text);
    }
    return number.longValue();
  }

  /** Java's own parser would take "5d" for 5. */
  private static double number(String text) {
    try {
      return text.equals("Infinity")
          ? Double.POSITIVE_INFINITY
          : new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw expected("a number", text);
    }
  }

  private static boolean flag(String text) {
    if (!text.isEmpty() && !text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw expected("no value", text);
    }
    return text.equalsIgnoreCase("true");
  }

  private static Path file(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw expected("the name of a file", text);
    }
  }

  private static TypeConversionException expected(String what, String text) {
    return new TypeConversionException("expected " + what + ", found '" + text + "'");
  }
}
