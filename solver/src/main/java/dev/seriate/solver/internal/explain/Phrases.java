package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.DefectText;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Puts the rule instances of a core into words. */
final class Phrases {
  private static final int LONGEST_CHAIN = 12;

  private final Recording core;

  Phrases(Recording core) {
    this.core = core;
  }

  /** Says why a step holds, given the labels of the facts that it cites. */
  String step(Dependency step, String premises) {
    Rule rule = step.rule();
    if (step.fact() instanceof Fact.From from) {
      return source(from, rule, premises);
    }
    String first = name(step.first());
    String second = name(step.second());
    String cited = premises.isEmpty() ? "" : " (" + premises + ")";
    String why;
    if (rule.kind() != Rule.Kind.V_RULE) {
      why = outright(rule) + (step.because().stream().allMatch(Dependency::assumed) ? "" : cited);
    } else if (step.precedesSource()) {
      why =
          contest(rule)
              + ". "
              + first
              + " precedes "
              + reader(rule)
              + cited
              + ", so it precedes "
              + second
              + " too (V-rule)";
    } else if (rule.of()[0] == Fact.INITIAL) {
      why =
          contest(rule)
              + ". Nothing precedes the initial state, so "
              + second
              + " follows "
              + first
              + " (V-rule)";
    } else {
      why =
          contest(rule)
              + ". "
              + second
              + " follows "
              + name(rule.of()[0])
              + cited
              + ", so it follows "
              + first
              + " too (V-rule)";
    }
    return first + " < " + second + ": " + why + ".";
  }

  private String source(Fact.From from, Rule rule, String premises) {
    String source = name(from.source());
    if (from.holds()) {
      return reading(from.read(), from.source()) + ", the one source left (" + premises + ").";
    }
    String denial = reader(rule) + " did not read " + access(from.read()) + " from " + source;
    return rule.kind() == Rule.Kind.C_RULE
        ? denial + ", which follows it (" + premises + ") (C-rule)."
        : denial
            + ": "
            + wrote(rule.of()[1], from.read())
            + " between the two ("
            + premises
            + ") (V-rule).";
  }

  /** Says what a rule demands, with nothing else known. */
  String instance(Rule rule, List<Fact> alternatives) {
    List<String> left = new ArrayList<>();
    for (Fact fact : alternatives) {
      if (fact instanceof Fact.Before order) {
        left.add(name(order.first()) + " < " + name(order.second()));
      } else if (fact instanceof Fact.From from && from.holds()) {
        left.add(name(from.source()));
      }
    }
    if (rule.kind() == Rule.Kind.SOURCES) {
      return seen(rule.read()) + " from " + join(" or ", left) + ".";
    }
    return String.join(" or ", left)
        + (left.size() < alternatives.size() ? ", if " : ": ")
        + (rule.kind() == Rule.Kind.V_RULE ? contest(rule) + " (V-rule)" : outright(rule))
        + ".";
  }

  /** Gives the evidence of a rule that leaves one ordering. */
  private String outright(Rule rule) {
    int[] of = rule.of();
    return switch (rule.kind()) {
      case SESSION ->
          name(of[0])
              + " ran before "
              + name(of[1])
              + " in session "
              + Literals.spell(core.sessions().get(core.session(of[0])));
      case TIME ->
          name(of[0])
              + " ended at "
              + core.end(of[0])
              + ", before "
              + name(of[1])
              + " started at "
              + core.start(of[1]);
      case C_RULE -> reading(rule.read(), of[0]) + " (C-rule)";
      case SHOWN -> seen(rule.read()) + ", and " + wrote(of[0], rule.read()) + " (C-rule)";
      case MISSED ->
          seen(rule.read())
              + ", without the "
              + element(of[0], rule.read())
              + " that "
              + name(of[0])
              + " appended (V-rule)";
      case LIST_ORDER ->
          seen(rule.read())
              + ", so "
              + name(of[0])
              + " appended "
              + element(of[0], rule.read())
              + " before "
              + name(of[1])
              + " appended "
              + element(of[1], rule.read());
      default -> throw new IllegalArgumentException(rule.kind() + " leaves no single ordering");
    };
  }

  /** Names the read, the source and the other writer of an instance of V-rule. */
  String contest(Rule rule) {
    return reading(rule.read(), rule.of()[0]) + ", and " + wrote(rule.of()[1], rule.read());
  }

  String reader(Rule rule) {
    return name(core.owner(rule.read()));
  }

  String seen(int read) {
    return name(core.owner(read)) + " read " + access(read);
  }

  private String reading(int read, int source) {
    return seen(read) + " from " + name(source);
  }

  private String access(int op) {
    return DefectText.access(core, op);
  }

  private String wrote(int writer, int read) {
    return name(writer)
        + (core.isList(core.key(read))
            ? " appended " + element(writer, read)
            : " wrote " + access(change(writer, read)));
  }

  private String element(int appender, int read) {
    return Literals.spell(core.operation(change(appender, read)).value());
  }

  /** Returns a transaction's last write or append to the key of a read, or -1. */
  private int change(int t, int read) {
    int op = core.firstOp(t + 1) - 1;
    while (op >= core.firstOp(t) && (core.isRead(op) || core.key(op) != core.key(read))) {
      op--;
    }
    return op < core.firstOp(t) ? -1 : op;
  }

  /** Returns the operations that are a rule's evidence. */
  int[] ops(Rule rule) {
    return rule.reads().length == 0
        ? new int[0]
        : IntStream.concat(
                Arrays.stream(rule.reads()),
                Arrays.stream(rule.of()).filter(t -> t >= 0).map(t -> change(t, rule.read())))
            .toArray();
  }

  String key(int read) {
    return Literals.spell(core.keys().get(core.key(read)));
  }

  String name(int t) {
    return t == Fact.INITIAL ? "the initial state" : Literals.mention(core.id(t));
  }

  /** Joins some words, leaving out the middle of a long run. */
  static String join(String separator, List<String> words) {
    return String.join(
        separator,
        words.size() <= LONGEST_CHAIN
            ? words
            : List.of(
                words.get(0),
                words.get(1),
                words.get(2),
                "...",
                words.get(words.size() - 2),
                words.get(words.size() - 1)));
  }
}
