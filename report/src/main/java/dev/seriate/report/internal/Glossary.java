package dev.seriate.report.internal;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.solver.Counterexample;
import java.util.Map;
import java.util.stream.Stream;

/** What the names in a result mean, for a reader who has met none of them. */
final class Glossary {
  static final String C_RULE = "a transaction comes after the one whose write it read, its source.";
  static final String V_RULE =
      "any other writer of that key comes before the source or after the reader, never between them.";

  static final String LINEARIZABILITY =
      "Linearizability promises that each operation takes effect at one moment between its start and its end.";

  private static final Map<String, String> MEANINGS =
      Map.ofEntries(
          Map.entry(
              "aborted read", "A transaction read a value that only an aborted transaction wrote."),
          Map.entry(
              "intermediate read",
              "A transaction read a value that its writer replaced before committing."),
          Map.entry(
              "read of an unwritten value",
              "A transaction read a value that no recorded transaction wrote."),
          Map.entry(
              "internal inconsistency",
              "A read contradicts what the same transaction read or wrote before."),
          Map.entry("future read", "A transaction read a value that it wrote itself only later."),
          Map.entry(
              "non-repeatable read",
              "A transaction read one key twice and got different values, with no write of its own between."),
          Map.entry(
              "duplicate element",
              "A list that was read holds an element more often than it was appended."),
          Map.entry(
              "torn appends",
              "A list that was read does not hold one transaction's appends whole, together and in order."),
          Map.entry(
              "incompatible order",
              "Reads of a list disagree on what was appended in which order."),
          Map.entry(
              "lost update",
              "A transaction wrote a key without seeing another's write of it, so one update replaced the other unseen."),
          Map.entry(
              "read skew",
              "A transaction saw one part of the data before another transaction's change, and another part after it."),
          Map.entry(
              "write skew",
              "Transactions each changed data that another had read, and none saw the other's change."),
          Map.entry(
              "read-only anomaly",
              "The writers alone could have run one at a time, but a transaction that only reads saw a state which no such order passes through."),
          Map.entry("long fork", "Readers saw independent writes happen in opposite orders."),
          Map.entry(
              "dependency cycle",
              "Transactions depend on each other in a circle, so none of them can have been first."),
          Map.entry(
              "cycle in every case",
              "The reads leave some choices open, and each choice makes transactions depend on each other in a circle."),
          Map.entry(
              "contradictory reads",
              "No order of the transactions gives all of these reads their values."),
          Map.entry(
              "sessions contradict times",
              "The order of a session contradicts the recorded times, which points at the recording or its clocks."),
          Map.entry(
              "dirty write",
              "The writes of transactions took effect in an order that no order of commits gives."),
          Map.entry(
              "circular read",
              "Transactions depend on each other in a circle, so one read a write that cannot have been committed yet."),
          Map.entry(
              "vanished transaction",
              "A reader saw one write of a transaction, and later missed another."),
          Map.entry("fractured read", "A reader saw some of a transaction's writes, but not all."),
          Map.entry(
              "missed write", "A reader missed the write of a transaction that came before it."),
          Map.entry(
              "stale read", "A reader missed the write of a transaction that came before it."),
          Map.entry(
              "lost write", "A swap succeeded from a value that a write had already replaced."),
          Map.entry("two holders", "A mutex was acquired while it was held."),
          Map.entry("release without a holder", "A mutex was released while it was free."),
          Map.entry("lost element", "An element that was in a set is missing from its last read."),
          Map.entry(
              "causality violation",
              "A reader saw an effect, but missed the write that caused it."),
          Map.entry(
              "inconsistent snapshot",
              "A transaction's reads fit no single moment in the order of commits."),
          Map.entry("write conflict", "Two transactions wrote one key, and neither saw the other."),
          Map.entry(
              "phantom",
              "A query missed a row, although its transaction had already seen the transaction that inserted it; or a row appeared or vanished between two reads of one transaction."),
          Map.entry(
              "predicate-many-preceders",
              "A scan found a commit's row, though an earlier scan of the same transaction, by another condition, had missed that commit. This kind of phantom is known as PMP."),
          Map.entry(
              "predicate write skew",
              "Transactions each changed data that another had asked for, and none saw the other's change; at least one change is a row that a scan did not find."),
          Map.entry(
              "missing row",
              "A scan did not find a row that matched from the start, and that nobody removed."),
          Map.entry("non-matching row", "A scan returned a row that fails its condition."),
          Map.entry("duplicate row", "A scan returned two rows of one key."),
          Map.entry(
              "G2",
              "Transactions depend on each other in a circle, in which two or more missed a write of the next, and which needs a row that a scan did not find."),
          Map.entry(
              "G0",
              "Transactions depend on each other in a circle, through the order of their writes."),
          Map.entry("G1a", "A transaction saw the write of one that aborted."),
          Map.entry("G1b", "A transaction saw a write that was not its writer's last of that key."),
          Map.entry(
              "G1c",
              "Transactions depend on each other in a circle, through writes that they read, so none of them can have been first."),
          Map.entry(
              "G-single",
              "A transaction missed a write, although other dependencies put the writer before it."),
          Map.entry(
              "G-nonadjacent",
              "Transactions depend on each other in a circle, in which several missed a write, but no two in a row."),
          Map.entry(
              "G2-item",
              "Transactions depend on each other in a circle, in which two or more missed a write of the next."));

  private Glossary() {}

  /** Explains an anomaly by its name, or else by its class. */
  static String meaning(Counterexample violation) {
    String name = violation.anomaly().split(",", -1)[0];
    return Stream.concat(Stream.of(name), violation.adya().stream())
        .flatMap(term -> Stream.ofNullable(MEANINGS.get(term)))
        .findFirst()
        .orElse("No order of the transactions explains what they read.");
  }

  /** Says what was asked of the history. */
  static String promise(Isolation isolation, Level level) {
    String promise =
        switch (isolation) {
          case READ_COMMITTED ->
              "Read committed promises that transactions see only committed writes";
          case MONOTONIC_ATOMIC_VIEW ->
              "Monotonic atomic view promises that once a transaction has seen a write of another, it sees the rest";
          case READ_ATOMIC ->
              "Read atomic promises that a transaction sees all of another's writes or none";
          case CAUSAL ->
              "Causal consistency promises that a transaction which sees another also sees all that the other saw";
          case PREFIX ->
              "Prefix consistency promises that each transaction sees all commits up to one moment";
          case SNAPSHOT ->
              "Snapshot isolation promises that each transaction sees all commits up to one moment, and that of two writers of a key one sees the other";
          case SERIALIZABLE ->
              "Serializability promises that transactions behave as if they ran one at a time";
        };
    return promise
        + switch (level) {
          case SERIALIZABLE -> ".";
          case SESSION -> "; here the order of each client's session must be kept too.";
          case STRICT -> "; here the order of sessions and of real time must be kept too.";
        };
  }

  /** Explains a kind of edge, from a to b. */
  static String edge(String kind) {
    return switch (kind) {
      case "wr" -> "b read what a wrote";
      case "rw" -> "a did not see b's write";
      case "ww" -> "b wrote after a";
      case "session" -> "a ran before b in one session";
      case "time" -> "a ended before b started";
      default -> "a comes before b";
    };
  }
}
