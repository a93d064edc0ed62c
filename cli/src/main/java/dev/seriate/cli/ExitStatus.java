package dev.seriate.cli;

/** What a command tells the shell. */
enum ExitStatus {
  // From the least to the most pressing, which is how a batch combines them.
  ACCEPTED(0),
  UNKNOWN(3),
  REJECTED(1),
  BAD_INPUT(2),
  INTERNAL_ERROR(4);

  final int code;

  ExitStatus(int code) {
    this.code = code;
  }

  ExitStatus worse(ExitStatus other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
