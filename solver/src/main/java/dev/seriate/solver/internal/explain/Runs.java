package dev.seriate.solver.internal.explain;

import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rejected;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.kernel.internal.Rules;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Shortens an explanation by joining consecutive steps of one kind. For example, "a precedes b in
 * their session" and "b precedes c in their session" become one step from a to c.
 */
final class Runs {
  /** A run of reads is joined from this length on, since its reads are then not all told. */
  private static final int FEWEST_READS = 7;

  private final Recording core;
  private final Rules rules;
  private final IdentityHashMap<Dependency, List<Dependency>> reads = new IdentityHashMap<>();

  Runs(Recording core, Rules rules) {
    this.core = core;
    this.rules = rules;
  }

  /** Returns the reads that a step joins, or else the step. */
  List<Dependency> links(Dependency step) {
    return reads.getOrDefault(step, List.of(step));
  }

  /** Returns a chain with its runs joined, and puts the new steps among the old. */
  List<Dependency> join(List<Dependency> chain, List<Dependency> steps) {
    List<Dependency> joined = new ArrayList<>();
    int at = 0;
    while (at < chain.size()) {
      Dependency start = chain.get(at);
      Dependency run = start;
      int end = at + 1;
      List<Dependency> links = new ArrayList<>(List.of(start));
      for (int next = end; isBare(start) && follows(chain, next, start); next++) {
        Dependency link = chain.get(next);
        if (link.goesWithoutSaying()) {
          continue;
        }
        links.add(link);
        if (!isRead(start)) {
          Optional<Dependency> longer = extend(run, link);
          if (longer.isEmpty()) {
            break;
          }
          run = longer.get();
          end = next + 1;
        } else if (!isRead(link)) {
          break;
        } else if (links.size() >= FEWEST_READS) {
          run = step(start.rule(), start, link);
          end = next + 1;
        }
      }
      if (end > at + 1) {
        if (isRead(start)) {
          reads.put(run, chain.subList(at, end).stream().filter(Runs::isRead).toList());
        }
        run = place(run, start, steps);
      }
      joined.add(run);
      at = end;
    }
    return joined;
  }

  /** Puts a run where its start stands, unless another chain has put the same there. */
  private Dependency place(Dependency run, Dependency start, List<Dependency> steps) {
    for (Dependency step : steps) {
      if (isBare(step)
          && step.fact().equals(run.fact())
          && step.rule().kind() == run.rule().kind()
          && links(step).size() == links(run).size()) {
        return step;
      }
    }
    int place = steps.indexOf(start);
    steps.add(place < 0 ? steps.size() : place, run);
    return run;
  }

  /** Returns whether a link carries a run on, and does not close it into a cycle. */
  private static boolean follows(List<Dependency> chain, int next, Dependency start) {
    return next < chain.size()
        && isBare(chain.get(next))
        && chain.get(next).first() == chain.get(next - 1).second()
        && Fact.owner(chain.get(next).second()) != Fact.owner(start.first());
  }

  private static boolean isBare(Dependency step) {
    return step.fact() instanceof Fact.Before && !step.assumed() && step.because().isEmpty();
  }

  private static boolean isRead(Dependency step) {
    return step.rule().kind() == Rule.Kind.C_RULE || step.rule().kind() == Rule.Kind.SHOWN;
  }

  /** Looks for one instance of their rule that spans two steps. The kernel is the judge. */
  private Optional<Dependency> extend(Dependency run, Dependency link) {
    Rule.Kind kind = run.rule().kind();
    if (kind != link.rule().kind()
        || run.key(core) != link.key(core)
        || (kind != Rule.Kind.SESSION && kind != Rule.Kind.TIME && kind != Rule.Kind.LIST_ORDER)) {
      return Optional.empty();
    }
    int[] ends = {run.first(), link.second()};
    return Stream.of(link, run)
        .map(part -> step(new Rule(kind, part.rule().reads(), ends), run, link))
        .filter(this::holds)
        .findFirst();
  }

  private static Dependency step(Rule rule, Dependency first, Dependency last) {
    return new Dependency(new Fact.Before(first.first(), last.second()), rule, List.of(), false);
  }

  private boolean holds(Dependency step) {
    try {
      return rules.alternatives(step.rule()).equals(List.of(step.fact()));
    } catch (Rejected e) {
      return false;
    }
  }
}
