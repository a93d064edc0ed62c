package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.DefectText;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts an argument into sentences, each premise before what follows from it. */
final class Narrator {
  private final NormalForm form;
  private final Recording history;
  private final List<Sentence> sentences = new ArrayList<>();
  private int numbered;

  Narrator(NormalForm form) {
    this.form = form;
    history = form.history();
  }

  List<Sentence> narrate(Argument argument) {
    tell(argument, 0, "", new HashMap<>());
    if (argument instanceof Argument.WriterCases || argument instanceof Argument.SourceCases) {
      say(Sentence.Role.CONCLUSION, 0, "Every case fails, so no serial order exists.", List.of());
    }
    return sentences;
  }

  /** Tells one case. {@code told} holds what the reader knows at this point, by its label. */
  private void tell(Argument argument, int depth, String path, Map<List<Object>, String> told) {
    if (argument instanceof Argument.Misread misread) {
      Defect defect = misread.defect();
      int key = history.key(defect.op());
      int[] ops =
          IntStream.range(0, history.opCount()).filter(op -> history.key(op) == key).toArray();
      say(Sentence.Role.CONCLUSION, depth, DefectText.of(history, defect) + ".", List.of(), ops);
    } else if (argument instanceof Argument.Cycle cycle) {
      String labels = tell(cycle.steps(), depth, told);
      say(
          Sentence.Role.CONCLUSION,
          depth,
          "So " + chain(cycle.steps()) + " (" + labels + "), which no order can satisfy.",
          cycle.steps());
    } else if (argument instanceof Argument.WriterCases cases) {
      tellWriterCases(cases, depth, path, told);
    } else if (argument instanceof Argument.SourceCases cases) {
      tellSourceCases(cases, depth, path, told);
    } else if (argument instanceof Argument.Instances instances) {
      tellInstances(instances);
    }
  }

  private void tellWriterCases(
      Argument.WriterCases cases, int depth, String path, Map<List<Object>, String> told) {
    Step first = cases.beforeSource();
    String writer = name(first.from());
    int read = first.read();
    say(
        Sentence.Role.SPLIT,
        depth,
        reading(read, first.source())
            + ", and "
            + competing(first.from(), read)
            + ". It cannot come between the two (V-rule), which leaves two cases.",
        List.of(),
        ops(first));
    for (Step side : List.of(first, cases.afterReader())) {
      boolean before = side.equals(first);
      String label = path + (before ? "A" : "B");
      say(
          Sentence.Role.CASE,
          depth,
          "Case "
              + label
              + ": "
              + (before ? "either " : "or ")
              + writer
              + " wrote "
              + key(read)
              + (before
                  ? " before " + name(first.source()) + " did"
                  : " after " + name(form.reader(read)) + " read it")
              + ", so "
              + chain(List.of(side))
              + ".",
          List.of(side),
          ops(side));
      Map<List<Object>, String> inCase = new HashMap<>(told);
      inCase.put(identity(side), "case " + label);
      tell(before ? cases.ifBefore() : cases.ifAfter(), depth + 1, label + ".", inCase);
    }
  }

  private void tellSourceCases(
      Argument.SourceCases cases, int depth, String path, Map<List<Object>, String> told) {
    int read = cases.read();
    say(
        Sentence.Role.SPLIT,
        depth,
        seen(read) + ", which has " + cases.sources().length + " possible sources.",
        List.of(),
        form.readOp(read));
    for (int i = 0; i < cases.sources().length; i++) {
      int source = cases.sources()[i];
      String label = path + (char) ('A' + i);
      Step step = new Step(Step.Kind.SOURCE, source, form.reader(read), read, source, List.of(), 0);
      List<Step> edges = source == NormalForm.INITIAL ? List.of() : List.of(step);
      say(
          Sentence.Role.CASE,
          depth,
          "Case "
              + label
              + ": it came from "
              + name(source)
              + (edges.isEmpty() ? "." : ", so " + chain(edges) + " (C-rule)."),
          edges,
          ops(step));
      Map<List<Object>, String> inCase = new HashMap<>(told);
      inCase.put(identity(step), "case " + label);
      tell(cases.cases().get(i), depth + 1, label + ".", inCase);
    }
  }

  private void tellInstances(Argument.Instances instances) {
    say(
        Sentence.Role.SPLIT,
        0,
        "The core is too large to argue case by case. These rule instances"
            + (instances.minimal() ? ", a minimal set," : "")
            + " cannot all hold:",
        List.of());
    instances
        .writersOfRead()
        .forEach(
            (read, writers) -> {
              int[] sources = form.sources(read);
              String reader = name(form.reader(read));
              String source = sources.length == 1 ? name(sources[0]) : "the source";
              StringBuilder text =
                  new StringBuilder(
                      sources.length == 1
                          ? reading(read, sources[0])
                          : seen(read)
                              + " from one of "
                              + Arrays.stream(sources)
                                  .mapToObj(this::name)
                                  .collect(Collectors.joining(", ")));
              boolean initial = sources.length == 1 && sources[0] == NormalForm.INITIAL;
              text.append(initial ? "" : "; so " + source + " < " + reader + " (C-rule)");
              writers.forEach(
                  writer ->
                      text.append("; ")
                          .append(initial ? "" : name(writer) + " < " + source + " or ")
                          .append(reader)
                          .append(" < ")
                          .append(name(writer))
                          .append(" (V-rule)"));
              List<Sentence.Edge> edges =
                  initial || sources.length > 1
                      ? List.of()
                      : List.of(
                          new Sentence.Edge(
                              form.transaction(sources[0]),
                              form.transaction(form.reader(read)),
                              form.isImplied(read) ? "ww" : "wr",
                              key(read),
                              false));
              sentences.add(
                  new Sentence(
                      Sentence.Role.STEP,
                      0,
                      ++numbered,
                      text + ".",
                      edges,
                      new int[] {form.readOp(read)}));
            });
  }

  /** Tells the steps not yet told, and returns the labels of all. */
  private String tell(List<Step> steps, int depth, Map<List<Object>, String> told) {
    List<String> labels = new ArrayList<>();
    for (Step step : steps) {
      if (!told.containsKey(identity(step))) {
        String premises = tell(step.because(), depth, told);
        told.put(identity(step), String.valueOf(++numbered));
        sentences.add(
            new Sentence(
                Sentence.Role.STEP,
                depth,
                numbered,
                chain(List.of(step)) + ": " + evidence(step, premises),
                List.of(edge(step)),
                ops(step)));
      }
      labels.add(Objects.requireNonNull(told.get(identity(step))));
    }
    return String.join(", ", labels);
  }

  private static List<Object> identity(Step step) {
    return List.of(step.kind(), step.from(), step.to(), step.read());
  }

  private String evidence(Step step, String premises) {
    String from = name(step.from());
    String to = name(step.to());
    int first = form.transaction(step.from());
    return switch (step.kind()) {
      case SESSION ->
          from
              + " ran before "
              + to
              + " in session "
              + Literals.spell(history.sessions().get(history.session(first)))
              + ".";
      case TIME ->
          from
              + " ended at "
              + history.end(first)
              + ", before "
              + to
              + " started at "
              + history.start(form.transaction(step.to()))
              + ".";
      case SOURCE -> reading(step.read(), step.source()) + " (C-rule).";
      case OVERWRITER ->
          reading(step.read(), step.source())
              + ", and "
              + competing(step.to(), step.read())
              + ". "
              + (step.source() == NormalForm.INITIAL
                  ? "Nothing precedes the initial state, so " + to + " follows " + from
                  : to
                      + " follows "
                      + name(step.source())
                      + " ("
                      + premises
                      + "), so it follows "
                      + from
                      + " too")
              + " (V-rule).";
      case OVERWRITTEN ->
          reading(step.read(), step.source())
              + ", and "
              + competing(step.from(), step.read())
              + ". "
              + from
              + " precedes "
              + name(form.reader(step.read()))
              + " ("
              + premises
              + "), so it precedes "
              + to
              + " too (V-rule).";
      case ASSUMED -> throw new IllegalStateException("a case is used outside its branch");
    };
  }

  private String seen(int read) {
    int op = form.readOp(read);
    return Literals.mention(history.id(history.owner(op)))
        + " read "
        + DefectText.access(history, op);
  }

  private String reading(int read, int source) {
    if (form.isImplied(read)) {
      return seen(read)
          + ", so "
          + name(form.reader(read))
          + " appended "
          + (source == NormalForm.INITIAL ? "first" : "right after " + name(source));
    }
    return seen(read)
        + (history.isList(form.readKey(read)) && source >= 0
            ? ", with the latest append from "
            : " from ")
        + name(source);
  }

  private String competing(int writer, int read) {
    int op = writeOp(writer, read);
    return name(writer)
        + (history.kind(op) == Recording.APPEND
            ? " appended " + Literals.spell(history.operation(op).value()) + " to " + key(read)
            : " wrote " + DefectText.access(history, op));
  }

  private int writeOp(int node, int read) {
    int write = form.firstWrite(node);
    while (form.writeKey(write) != form.readKey(read)) {
      write++;
    }
    return form.writeOp(write);
  }

  private int[] ops(Step step) {
    if (step.read() < 0) {
      return new int[0];
    }
    int reader = form.reader(step.read());
    IntStream writes =
        IntStream.of(step.source(), step.from(), step.to())
            .distinct()
            .filter(node -> node >= 0 && (node != reader || form.isImplied(step.read())))
            .map(node -> writeOp(node, step.read()));
    return IntStream.concat(IntStream.of(form.readOp(step.read())), writes).toArray();
  }

  private Sentence.Edge edge(Step step) {
    return new Sentence.Edge(
        form.transaction(step.from()),
        form.transaction(step.to()),
        Anomaly.label(form, step),
        step.read() < 0 ? "" : key(step.read()),
        isConditional(step));
  }

  private boolean isConditional(Step step) {
    return step.kind() == Step.Kind.ASSUMED
        || (step.read() >= 0 && form.sources(step.read()).length > 1)
        || step.because().stream().anyMatch(this::isConditional);
  }

  private String chain(List<Step> steps) {
    return name(steps.get(0).from())
        + steps.stream().map(step -> " < " + name(step.to())).collect(Collectors.joining());
  }

  private String key(int read) {
    return Literals.spell(history.keys().get(form.readKey(read)));
  }

  private String name(int node) {
    return node == NormalForm.INITIAL
        ? "the initial state"
        : Literals.mention(history.id(form.transaction(node)));
  }

  private void say(Sentence.Role role, int depth, String text, List<Step> steps, int... ops) {
    sentences.add(new Sentence(role, depth, 0, text, steps.stream().map(this::edge).toList(), ops));
  }
}
