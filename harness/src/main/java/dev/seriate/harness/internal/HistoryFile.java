package dev.seriate.harness.internal;

import dev.seriate.history.Condition;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.workloads.internal.Draft;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A native history that is written as it is recorded. */
public final class HistoryFile {
  private final Path path;
  private final Map<Value, Value> initial;
  private final Writer out;

  /**
   * The conditions that hold a predicate, by their names. Only the whole file tells what meets
   * them.
   */
  private final Map<String, Set<Condition>> named = new TreeMap<>();

  private boolean begun;

  /** Takes the initial values, which must be complete by the first transaction. */
  public HistoryFile(Path path, Map<Value, Value> initial) throws IOException {
    this.path = path;
    this.initial = initial;
    out = Files.newBufferedWriter(path);
  }

  public Path path() {
    return path;
  }

  public void write(List<Draft> drafts) {
    try {
      if (!begun) {
        line(out, Map.of("initial", initialPairs()));
        begun = true;
      }
      for (Draft draft : drafts) {
        line(out, NativeWriter.tree(draft));
        for (Condition condition : draft.conditions()) {
          Value name = ((Value.Fields) condition.toValue()).fields().get("where");
          if (name != null) {
            named.computeIfAbsent(name.toString(), none -> new HashSet<>()).add(condition);
          }
        }
      }
      out.flush();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private List<List<Value>> initialPairs() {
    return initial.entrySet().stream()
        .map(entry -> List.of(entry.getKey(), entry.getValue()))
        .toList();
  }

  private static void line(Writer out, Object tree) throws IOException {
    out.append(JsonTrees.write(tree)).append('\n');
  }

  public void close() {
    try {
      out.close();
      if (!named.isEmpty()) {
        listConditions();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private UncheckedIOException failure(IOException e) {
    return new UncheckedIOException("cannot write " + path + ": " + e.getMessage(), e);
  }

  /** Replaces the first line by one that also lists what meets each predicate. */
  private void listConditions() throws IOException {
    Map<String, Set<List<Value>>> meeting = new TreeMap<>();
    named.keySet().forEach(name -> meeting.put(name, new LinkedHashSet<>()));
    Consumer<List<Value>> test =
        version ->
            meeting.forEach(
                (name, versions) -> {
                  if (named.getOrDefault(name, Set.of()).stream()
                      .anyMatch(condition -> condition.matches(version.get(0), version.get(1)))) {
                    versions.add(version);
                  }
                });
    initialPairs().forEach(test);
    try (Stream<String> lines = Files.lines(path)) {
      lines.skip(1).flatMap(HistoryFile::versions).forEach(test);
    }
    Map<String, List<List<Value>>> conditions = new TreeMap<>();
    meeting.forEach((name, versions) -> conditions.put(name, List.copyOf(versions)));
    Path whole = path.resolveSibling(path.getFileName() + ".part");
    try (BufferedReader in = Files.newBufferedReader(path);
        Writer copy = Files.newBufferedWriter(whole)) {
      in.readLine();
      line(copy, new TreeMap<>(Map.of("initial", initialPairs(), "conditions", conditions)));
      in.transferTo(copy);
    }
    Files.move(whole, path, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Returns each key and value that a transaction's line writes, reads or finds. */
  private static Stream<List<Value>> versions(String line) {
    return items(Value.of(JsonTrees.parseObject(line).get("ops"))).stream()
        .map(HistoryFile::items)
        .flatMap(
            op ->
                switch (op.get(0).toString()) {
                  case "scan" -> items(op.get(2)).stream().map(HistoryFile::items);
                  case "cas" ->
                      Stream.of(List.of(op.get(1), op.get(2)), List.of(op.get(1), op.get(3)));
                  case "r", "w" -> Stream.of(op.subList(1, 3));
                  default -> Stream.empty();
                });
  }

  private static List<Value> items(Value list) {
    return ((Value.Items) list).elements();
  }
}
