package dev.seriate.solver.internal.search.weak;

import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Instances of rules that contradict each other, if some reads have the assumed sources.
 *
 * @param links in order around a cycle; or just one, which puts a transaction before t0
 */
record Cycle(List<Link> links) {
  /**
   * A rule that puts one transaction before another.
   *
   * @param assumed the sources that it rests on, in the order of the rule's alternatives
   */
  record Link(int first, int second, Rule rule, List<Fact.From> assumed) {
    Fact.Before fact() {
      return new Fact.Before(first, second);
    }
  }

  /** Returns whether it is a single link that puts a transaction before t0. */
  boolean precedesInitial() {
    return links.get(0).second() == Fact.INITIAL;
  }

  /** Returns the rule that forbids the cycle. */
  Rule cycle() {
    return Rule.of(Rule.Kind.CYCLE, links.stream().mapToInt(Link::first).toArray());
  }

  /** Returns roughly how hard it is for a user to follow. */
  int cost() {
    int cost = 0;
    for (Link link : links) {
      cost += link.rule().reads().length + link.rule().of().length + 4 * link.assumed().size();
    }
    return cost;
  }

  List<Fact.From> assumed() {
    return links.stream().flatMap(link -> link.assumed().stream()).distinct().toList();
  }

  /** Returns it as an argument within a case that has assumed these sources. */
  Certificate.Argument argument(List<Fact.From> known) {
    if (precedesInitial()) {
      return new Certificate.Argument(
          List.of(), links.get(0).rule(), cite(links.get(0), known), List.of());
    }
    return new Certificate.Argument(
        links.stream()
            .map(link -> new Certificate.Step(link.fact(), link.rule(), cite(link, known)))
            .toList(),
        cycle(),
        IntStream.rangeClosed(known.size() + 1, known.size() + links.size()).toArray(),
        List.of());
  }

  private static int[] cite(Link link, List<Fact.From> known) {
    return link.assumed().stream().mapToInt(fact -> known.indexOf(fact) + 1).toArray();
  }
}
