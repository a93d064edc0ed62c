package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.DefectText;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts the rule instances of a core into words. */
final class Phrases {
  private static final int LONGEST_CHAIN = 12;

  private final Recording core;

  Phrases(Recording core) {
    this.core = core;
  }

  /** Gives the evidence of a rule that leaves one ordering. */
  String outright(Rule rule) {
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
      case MISSED -> without(rule) + " (V-rule)";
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

  /** Names the list, and the append that it lacks. */
  String without(Rule rule) {
    int appender = rule.of()[0];
    return seen(rule.read())
        + ", without the "
        + element(appender, rule.read())
        + " that "
        + name(appender)
        + " appended";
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

  String reading(int read, int source) {
    return seen(read) + " from " + name(source);
  }

  String access(int op) {
    return DefectText.access(core, op);
  }

  String wrote(int writer, int read) {
    return name(writer)
        + (core.isList(core.key(read))
            ? " appended " + element(writer, read)
            : " wrote " + access(change(writer, read)));
  }

  String element(int appender, int read) {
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
    if (rule.kind() == Rule.Kind.SEEN) {
      Chain chain = Chain.of(core, rule);
      return Stream.concat(Stream.of(chain.miss(core)), chain.links().stream())
          .flatMapToInt(part -> Arrays.stream(ops(part.rule())))
          .distinct()
          .toArray();
    }
    return rule.reads().length == 0
        ? new int[0]
        : IntStream.concat(
                Arrays.stream(rule.reads()),
                Arrays.stream(rule.of()).filter(t -> t >= 0).map(t -> change(t, rule.read())))
            .distinct()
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

  /** Returns the labels of some premises in brackets, or nothing if there are none. */
  static String cited(String premises) {
    return premises.isEmpty() ? "" : " (" + premises + ")";
  }
}
