package dev.seriate.solver.internal.explain;

import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A checked argument as it is told: runs of steps are joined, and of a read's many sources only one
 * for each way to fail is gone into.
 *
 * @param untold how many of the rule's sources are left to the certificate
 */
record Outline(
    List<Dependency> steps, Rule rule, List<Dependency> because, List<Branch> cases, int untold) {
  /** A read with more sources has only a few of them told. */
  private static final int MOST_SOURCES = 6;

  private static final int MOST_SHAPES = 3;

  /** A case, and why it fails. */
  record Branch(Dependency assumed, Outline outline) {}

  static Outline of(Certificate.Argument argument, Runs runs) {
    return build(argument, new ArrayList<>(), runs)
        .keepingCited(Collections.newSetFromMap(new IdentityHashMap<>()));
  }

  private static Outline build(Certificate.Argument argument, List<Dependency> known, Runs runs) {
    List<Dependency> steps = new ArrayList<>();
    for (Certificate.Step step : argument.steps()) {
      List<Dependency> because = Dependency.cited(step.because(), known);
      // Only an ordering's premises are one chain.
      because =
          step.fact() instanceof Fact.Before || step.rule().kind() == Rule.Kind.C_RULE
              ? runs.join(because, steps)
              : step.rule().kind() == Rule.Kind.SOURCES ? few(because, Outline::shape) : because;
      Dependency made = new Dependency(step.fact(), step.rule(), because, false);
      known.add(made);
      steps.add(made);
    }
    Rule rule = argument.rule();
    List<Dependency> because = Dependency.cited(argument.because(), known);
    List<Certificate.Case> cases = argument.cases();
    int untold = 0;
    if (rule.kind() == Rule.Kind.CYCLE) {
      because = runs.join(because, steps);
    } else if (rule.kind() == Rule.Kind.SOURCES && cases.isEmpty()) {
      because = few(because, Outline::shape);
      untold = argument.because().length - because.size();
    } else if (rule.kind() == Rule.Kind.SOURCES) {
      cases = few(cases, branch -> shape(branch.argument()));
      untold = argument.cases().size() - cases.size();
    }
    List<Branch> branches = new ArrayList<>();
    int outside = known.size();
    for (Certificate.Case branch : cases) {
      Dependency assumed = new Dependency(branch.assumed(), rule, List.of(), true);
      known.add(assumed);
      branches.add(new Branch(assumed, build(branch.argument(), known, runs)));
      known.subList(outside, known.size()).clear();
    }
    return new Outline(steps, rule, because, branches, untold);
  }

  /** Returns all of a few, or else the first of each shape. */
  private static <T> List<T> few(List<T> all, Function<T, List<Rule.Kind>> shape) {
    Set<List<Rule.Kind>> met = new HashSet<>();
    return all.size() <= MOST_SOURCES
        ? all
        : all.stream().filter(one -> met.add(shape.apply(one))).limit(MOST_SHAPES).toList();
  }

  private static List<Rule.Kind> shape(Dependency denial) {
    return Stream.concat(Stream.of(denial), denial.because().stream())
        .map(step -> step.rule().kind())
        .distinct()
        .toList();
  }

  private static List<Rule.Kind> shape(Certificate.Argument argument) {
    return argument.steps().stream().map(step -> step.rule().kind()).distinct().toList();
  }

  /** Drops the steps that nothing told rests on. A step cites only earlier ones. */
  private Outline keepingCited(Set<Dependency> cited) {
    List<Branch> branches = new ArrayList<>();
    for (Branch branch : cases) {
      branches.add(new Branch(branch.assumed(), branch.outline().keepingCited(cited)));
    }
    cited.addAll(because);
    for (int i = steps.size() - 1; i >= 0; i--) {
      if (cited.contains(steps.get(i))) {
        cited.addAll(steps.get(i).because());
      }
    }
    return new Outline(
        steps.stream().filter(cited::contains).toList(), rule, because, branches, untold);
  }
}
