package dev.seriate.cli;

import java.util.List;

/** The commands, in the order of the help text. */
final class Commands {
  static final List<String> NAMES =
      List.of(
          "check",
          "classify",
          "verify",
          "crosscheck",
          "stats",
          "export",
          "simulate",
          "record",
          "survey",
          "reproduce");

  private Commands() {}

  static Subcommand create(String name) {
    return switch (name) {
      case "check" -> new CheckCommand();
      case "classify" -> new ClassifyCommand();
      case "verify" -> new VerifyCommand();
      case "crosscheck" -> new CrosscheckCommand();
      case "stats" -> new StatsCommand();
      case "export" -> new ExportCommand();
      case "simulate" -> new SimulateCommand();
      case "record" -> new RecordCommand();
      case "survey" -> new SurveyCommand();
      case "reproduce" -> new ReproduceCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }
}
