package dev.seriate.cli;

import org.jspecify.annotations.Nullable;

/**
 * The models of Elle's that are not checked, each with the nearest that are, in Elle's graph of
 * models.
 */
final class OtherModels {
  private OtherModels() {}

  /** Returns what to check in place of a model, or null if the name is no such model. */
  static @Nullable String advice(String name) {
    return switch (name) {
      case "read-uncommitted", "pl-1" -> between("read-committed", null);
      case "strong-session-read-uncommitted", "strong-session-pl-1" ->
          between("strong-session-read-committed", null);
      case "strong-read-uncommitted", "strong-pl-1" -> between("strong-read-committed", null);
      case "cursor-stability", "pl-cs" -> between("repeatable-read", "read-committed");
      case "monotonic-view",
          "pl-2l",
          "monotonic-snapshot-read",
          "pl-msr",
          "consistent-view",
          "pl-2+",
          "forward-consistent-view",
          "pl-fcv" ->
          between("snapshot", "read-committed");
      case "parallel-snapshot-isolation" -> between("snapshot", "causal-cerone");
      case "update-atomic", "rola" -> between("snapshot", "read-atomic");
      case "update-serializable", "pl-3u" -> between("serializable", "read-committed");
      case "session-serializable" -> between("strict-serializable", "serializable");
      case "sequential" -> between("strict-serializable", "causal with --level session");
      case "pram",
          "monotonic-reads",
          "monotonic-writes",
          "read-your-writes",
          "writes-follow-reads" ->
          between("causal with --level session", null);
      default -> null;
    };
  }

  private static String between(String above, @Nullable String below) {
    return "the nearest above it is "
        + above
        + (below == null ? ", and none is below it" : ", and the nearest below it is " + below);
  }

  /** Returns why a workload of {@code --model} is not checked, or null if it is no such one. */
  static @Nullable String workload(String name) {
    return switch (name) {
      case "bank" ->
          "bank is not checked, since its transfers do not record the balances that they read; record each as a transaction of :r and :w, and pass rw-register";
      case "counter" ->
          "counter is not checked, since its increments do not record the value that they read; record each as a :cas [old new], and pass cas-register";
      default -> null;
    };
  }
}
