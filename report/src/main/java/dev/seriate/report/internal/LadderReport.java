package dev.seriate.report.internal;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Question;
import dev.seriate.solver.Classification;
import dev.seriate.solver.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A classification for a terminal and for a script. */
public record LadderReport(
    String file, int transactions, Classification ladder, List<String> warnings) {
  static final String HOLDS = "holds";
  static final String VIOLATED = "violated";
  static final String OPEN = "open";

  String cell(Isolation isolation, Level level) {
    return ladder.holds(isolation, level)
        ? HOLDS
        : ladder.isViolated(isolation, level) ? VIOLATED : OPEN;
  }

  private List<Isolation> open(Level level) {
    return Arrays.stream(Isolation.values())
        .filter(isolation -> cell(isolation, level).equals(OPEN))
        .toList();
  }

  /** Names the strongest isolation at a level, and says so if a stronger one is open. */
  public String strongest(Level level) {
    Optional<String> held = ladder.strongest(level).map(Isolation::toString);
    return open(level).isEmpty()
        ? held.orElse("none")
        : held.map(name -> "at least " + name).orElse("unknown");
  }

  /** Returns the strongest isolations on one line, with the levels that agree named together. */
  public String summary() {
    Map<String, List<String>> levels = new LinkedHashMap<>();
    for (Level level : ladder.levels()) {
      levels
          .computeIfAbsent(strongest(level), none -> new ArrayList<>())
          .add(Question.levelName(level));
    }
    return levels.entrySet().stream()
            .map(entry -> entry.getKey() + " (" + String.join(", ", entry.getValue()) + ")")
            .collect(Collectors.joining(", "))
        + "; "
        + transactions
        + (transactions == 1 ? " transaction" : " transactions");
  }

  static String heading(Verdict violated) {
    return "The ladder ends before "
        + violated.isolation()
        + ", at the "
        + Question.levelName(violated.level())
        + " level";
  }

  /** Returns the summary, the table, and the violation that ends the ladder. */
  public String text() {
    StringBuilder text = new StringBuilder(Literals.printable(file) + ": " + summary() + "\n\n");
    text.append(row("", Question::levelName));
    for (Isolation isolation : Isolation.values()) {
      text.append(row(isolation.toString(), level -> cell(isolation, level)));
    }
    ladder.reason().ifPresent(reason -> text.append("\nSome cells are open: " + reason + ".\n"));
    ladder
        .firstViolated()
        .ifPresent(
            violated ->
                text.append("\n" + heading(violated) + ".\n")
                    .append(violated.violation().orElseThrow().explanation()));
    return text.toString();
  }

  private String row(String head, Function<Level, String> cell) {
    StringBuilder row = new StringBuilder(String.format("  %-23s", head));
    ladder.levels().forEach(level -> row.append(String.format("%-10s", cell.apply(level))));
    return row.toString().stripTrailing() + "\n";
  }

  /** Returns one object. Its {@code violation} is a result as {@code check} gives one. */
  public String json() {
    Map<String, @Nullable String> strongest = new LinkedHashMap<>();
    List<Map<String, String>> undecided = new ArrayList<>();
    for (Level level : ladder.levels()) {
      strongest.put(
          Question.levelName(level), ladder.strongest(level).map(Isolation::toString).orElse(null));
      for (Isolation isolation : open(level)) {
        undecided.add(
            new TreeMap<>(
                Map.of("isolation", isolation.toString(), "level", Question.levelName(level))));
      }
    }
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("file", file);
    object.put("transactions", transactions);
    object.put("strongest", strongest);
    object.put("undecided", undecided);
    ladder.reason().ifPresent(reason -> object.put("message", reason));
    if (!warnings.isEmpty()) {
      object.put("warnings", warnings);
    }
    String json = JsonTrees.write(object);
    return ladder
        .firstViolated()
        .map(
            violated ->
                json.substring(0, json.length() - 1) + ",\"violation\":" + violated.toJson() + "}")
        .orElse(json);
  }
}
