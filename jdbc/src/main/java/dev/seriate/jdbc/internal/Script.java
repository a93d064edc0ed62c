package dev.seriate.jdbc.internal;

import dev.seriate.history.History;
import dev.seriate.history.Operation;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.solver.Counterexample;
import dev.seriate.workloads.internal.Draft;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A schedule that showed an anomaly, for a person or for PostgreSQL's isolationtester to run. Its
 * SQL holds only numbers from the history.
 */
public final class Script {
  private final String database;
  private final String begin;
  private final List<String> setUp = new ArrayList<>();
  private final List<Line> lines = new ArrayList<>();
  private final Counterexample violation;
  private final int worked;

  private record Line(int session, String sql, String remark) {}

  Script(
      String database,
      String begin,
      String valueType,
      Map<Integer, @Nullable Long> initial,
      Stage.Play play,
      Counterexample violation,
      int worked) {
    this.database = database;
    this.begin = begin;
    this.violation = violation;
    this.worked = worked;
    setUp.add(Table.creation(Table.SHOWN_NAME, valueType));
    setUp.addAll(Table.inserts(Table.SHOWN_NAME, initial));
    Map<Integer, Iterator<Operation>> results = new HashMap<>();
    for (Stage.Played played : play.steps()) {
      int session = played.step().session();
      if (!results.containsKey(session)) {
        lines.add(new Line(session, begin, ""));
        results.put(
            session,
            play.history().transactions().stream()
                .filter(t -> t.label().equals(Optional.of(name(session))))
                .findFirst()
                .orElseThrow()
                .operations()
                .iterator());
      }
      String result =
          played.error() != null
              ? "fails: " + played.error()
              : played.step().kind() == Step.Kind.COMMIT
                  ? ""
                  : result(played.step(), Objects.requireNonNull(results.get(session)).next());
      lines.add(
          new Line(
              session,
              played.sql(),
              played.blocked()
                  ? "blocks until another transaction ends"
                      + (result.isEmpty() ? "" : ", then " + result)
                  : result));
      if (played.error() != null) {
        lines.add(new Line(session, "ROLLBACK", ""));
      }
    }
  }

  static String name(int session) {
    return "T" + (session + 1);
  }

  /**
   * Returns a play's history with each transaction named as its terminal is, and nothing else about
   * it.
   */
  static History named(History played) {
    List<Draft> drafts = new ArrayList<>();
    for (Transaction transaction : played.transactions()) {
      Draft draft = new Draft(transaction.label().orElseThrow());
      draft.setStatus(transaction.status());
      draft.operations().addAll(transaction.operations());
      drafts.add(draft);
    }
    return Draft.history(played.initialValues(), drafts);
  }

  private static String result(Step step, Operation op) {
    if (step.isChange()) {
      return op.kind() == Operation.Kind.READ ? "matches no row" : "";
    } else if (op.value() instanceof Value.Items items && op.kind() == Operation.Kind.SCAN) {
      return items.elements().isEmpty()
          ? "returns no row"
          : "returns (k, v) = "
              + items.toString().replaceAll("^.|.$", "").replace('[', '(').replace(']', ')');
    }
    return op.value().equals(Value.NULL) ? "returns no row" : "returns v = " + op.value();
  }

  /** Says what it shows, and how reliably. */
  public String summary() {
    return violation.anomaly()
        + " on "
        + database
        + ": "
        + lines.size()
        + " steps, which showed it "
        + worked
        + " times in "
        + Reproducer.REPEATS;
  }

  private static String comment(String mark, String text) {
    return text.lines()
        .map(line -> (mark + " " + Literals.printable(line)).stripTrailing() + "\n")
        .collect(Collectors.joining());
  }

  public String sql() {
    StringBuilder text =
        new StringBuilder(
            comment(
                "--",
                summary()
                    + ".\nOpen a terminal for each transaction, and type the statements in this order."));
    text.append("\n-- Set-up\n");
    setUp.forEach(sql -> text.append(sql).append(";\n"));
    int terminal = -1;
    for (Line line : lines) {
      text.append(line.session == terminal ? "" : "\n-- Terminal " + name(line.session) + "\n");
      terminal = line.session;
      text.append(line.sql)
          .append(line.remark.isEmpty() ? ";\n" : ";  " + comment("--", line.remark));
    }
    return text
        + "\n"
        + comment("--", "What is wrong\n" + violation.explanation())
        + "\n-- Clean-up\nDROP TABLE "
        + Table.SHOWN_NAME
        + ";\n";
  }

  /** Returns whether the server was one whose isolationtester could run it. */
  public boolean isForPostgreSql() {
    return begin.startsWith("BEGIN ISOLATION");
  }

  public String isolationTester() {
    StringBuilder text =
        new StringBuilder(comment("#", summary() + ".\n\n" + violation.explanation()));
    text.append("\nsetup\n{\n");
    setUp.forEach(sql -> text.append("  ").append(sql).append(";\n"));
    text.append("}\n\nteardown { DROP TABLE ").append(Table.SHOWN_NAME).append("; }\n");
    for (int session : lines.stream().map(Line::session).distinct().sorted().toList()) {
      text.append("\nsession ").append(name(session)).append('\n');
      for (int i = 0; i < lines.size(); i++) {
        Line line = lines.get(i);
        if (line.session == session) {
          text.append("step ")
              .append(step(i))
              .append(" { ")
              .append(line.sql)
              .append(line.remark.isEmpty() ? "; }\n" : "; }  " + comment("#", line.remark));
        }
      }
    }
    return text
        + IntStream.range(0, lines.size())
            .mapToObj(this::step)
            .collect(Collectors.joining(" ", "\npermutation ", "\n"));
  }

  private String step(int line) {
    return name(lines.get(line).session) + "_" + (line + 1);
  }
}
