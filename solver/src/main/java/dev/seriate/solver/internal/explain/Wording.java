package dev.seriate.solver.internal.explain;

import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.List;

/** How the parts of an argument are put, at one kind of isolation. */
interface Wording {
  /** Says why a step holds, given the labels of the facts that it cites. */
  String step(Dependency step, String premises);

  /** Says what a rule demands, with nothing else known. */
  String instance(Rule rule, List<Fact> alternatives);

  /** Says what a cycle comes to, given the facts along it. */
  String cycle(List<Dependency> facts);

  /** States an ordering. */
  String claim(Fact fact);

  /** Says why a rule, other than that of a read's sources, leaves cases. */
  String split(Rule rule);

  /** Says what a case assumes. */
  String suppose(Dependency assumed);
}
