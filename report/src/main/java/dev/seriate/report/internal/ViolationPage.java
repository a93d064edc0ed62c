package dev.seriate.report.internal;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.CoreTable;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The part of a page that shows one violation: what it means, the argument and the evidence. */
final class ViolationPage {
  /** A longer argument without cases shows its first few steps and its last, and folds the rest. */
  private static final int MOST_STEPS = 40;

  private static final int FIRST_FEW = 10;

  private final Markup page;
  private final Counterexample violation;
  private final Recording core;
  private final CoreGraph graph;
  private final Map<Statement.Ordering, Integer> numbers = new HashMap<>();

  private ViolationPage(Markup page, Counterexample violation) {
    this.page = page;
    this.violation = violation;
    core = Recording.of(violation.core());
    graph = new CoreGraph(violation);
    graph.edges.forEach(edge -> numbers.put(edge, numbers.size()));
  }

  static void add(Markup page, Counterexample violation, Isolation isolation, Level level) {
    ViolationPage part = new ViolationPage(page, violation);
    part.addMeaning(
        Report.isLinearizability(part.core, isolation, level)
            ? Glossary.LINEARIZABILITY
            : Glossary.promise(isolation, violation.needsLevel().orElse(level)));
    violation.hints().forEach(hint -> page.add("<p class=\"note\">%s</p>\n", hint));
    page.add("<main>");
    part.addArgument(isolation);
    page.add("<div id=\"evidence\">\n");
    part.addGraph();
    OperationsTable.add(page, violation);
    part.addSessions();
    page.add("</div></main>\n");
  }

  private void addMeaning(String promise) {
    page.add(
        "<section id=\"meaning\"><p class=\"lead\">%s</p><p>%s The <em>core</em> below is a part of the recorded history that is enough to break that promise. <strong>%s</strong></p></section>\n",
        (Glossary.meaning(violation) + " " + Report.gist(violation)).strip(),
        promise,
        Report.reach(violation));
  }

  private void addArgument(Isolation isolation) {

    page.add(
        "<section><h2>Why no %s exists</h2><ul id=\"argument\">\n", Report.orderName(isolation));
    List<Statement> steps = violation.steps();
    if (steps.size() <= MOST_STEPS || steps.stream().anyMatch(step -> step.depth() > 0)) {
      steps.forEach(this::addStep);
    } else {
      List<Statement> folded = steps.subList(FIRST_FEW, steps.size() - 1);
      steps.subList(0, FIRST_FEW).forEach(this::addStep);
      page.add("<li class=\"more\"><details><summary>%d more steps</summary><ul>\n", folded.size());
      folded.forEach(this::addStep);
      page.add("</ul></details></li>\n");
      addStep(steps.get(steps.size() - 1));
    }
    page.add(
        "</ul><div id=\"rules\" class=\"aside\"><p><strong>a &lt; b</strong>: a must come before b.</p><p><strong>C-rule</strong>: %s</p><p><strong>V-rule</strong>: %s%s</p>",
        Glossary.C_RULE,
        Glossary.V_RULE,
        isolation == Isolation.SERIALIZABLE
            ? ""
            : " Below serializability, this binds only the writers that the reader must see.");
    page.add(
        "<p>Point at a sentence, or move with Tab and the arrow keys, to see its evidence. Click or Enter pins it; Escape lets go.</p></div></section>\n");
  }

  private void addStep(Statement step) {
    Stream<String> edges =
        step.orderings().stream()
            .flatMap(
                edge ->
                    Stream.of(
                        "e" + numbers.getOrDefault(edge, -1),
                        "t" + graph.node(edge.from()),
                        "t" + graph.node(edge.to())));
    Stream<String> ops =
        step.evidence().stream()
            .flatMap(
                at ->
                    Stream.of(
                        "o" + (core.firstOp(at.transaction()) + at.operation()),
                        "t" + at.transaction()));
    page.add(
        "<li class=\"%s\" tabindex=\"0\" style=\"--depth:%d\" data-links=\"%s\"><span class=\"number\">%s</span><span>%s</span></li>\n",
        step.role(),
        step.depth(),
        Stream.concat(edges, ops).distinct().collect(Collectors.joining(" ")),
        step.number() > 0 ? step.number() : "",
        step.text());
  }

  private void addGraph() {
    if (graph.edges.isEmpty()
        || graph.nodes.size() > GraphPicture.MOST_NODES
        || graph.edges.size() > GraphPicture.MOST_EDGES) {
      return;
    }
    page.add(
        "<section><h2>Graph</h2>%s<p class=\"aside\">An arrow from a to b means that a must come before b. ",
        GraphPicture.of(graph));
    String separator = "";
    for (String kind : graph.kinds()) {
      page.add("%s<b class=\"%s\">%s</b>: %s", separator, kind, kind, Glossary.edge(kind));
      separator = "; ";
    }
    page.add(
        ".%s%s</p></section>\n",
        graph.edges.stream().anyMatch(graph::isInCycle) ? " Thick arrows form a cycle." : "",
        graph.edges.stream().anyMatch(Statement.Ordering::isConditional)
            ? " Dashed ones hold in one case."
            : "");
  }

  private void addSessions() {
    Timeline timeline =
        new Timeline(
            core,
            violation.table().rows().stream().map(CoreTable.Row::index).distinct().toList(),
            graph::name);
    if (!timeline.isEmpty()) {
      page.add(
          "<section><h2>%s</h2>%s<p class=\"aside\">%s</p></section>\n",
          timeline.isTimed() ? "Times" : "Sessions",
          timeline.draw(),
          timeline.isTimed()
              ? "From start to end, in order but not to scale."
              : "In the order of each session.");
    }
  }
}
