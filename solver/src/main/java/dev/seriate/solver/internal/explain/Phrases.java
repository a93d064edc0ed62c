package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.ScanText;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Clock;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts the rule instances of a core into words. */
final class Phrases {
  private static final int LONGEST_CHAIN = 12;

  /** A longer list is folded. */
  private static final int LONGEST_LIST = 8;

  private final Recording core;
  private final Aliases aliases;
  private final ScanText scanText;
  private final ScanPhrases scans;

  /** The transactions named so far, in that order, and how many by the end of each sentence. */
  private final Set<Integer> named = new LinkedHashSet<>();

  private final IntList namedBy = new IntArrayList();

  /** The elements that no folded list leaves out, as versions. */
  private final BitSet pinned = new BitSet();

  Phrases(Recording core) {
    this(core, core);
  }

  /** Takes the whole history too, with whose names no alias may collide. */
  Phrases(Recording core, Recording whole) {
    this.core = core;
    aliases = new Aliases(whole);
    if (core.size() <= Tabulator.MOST_ROWS) {
      for (int t = 0; t < core.size(); t++) {
        aliases.reserve(core, t);
      }
    }
    scanText = new ScanText(core, aliases::key, aliases::value);
    scans = new ScanPhrases(core, whole, this);
  }

  ScanText scanText() {
    return scanText;
  }

  ScanPhrases scans() {
    return scans;
  }

  Aliases aliases() {
    return aliases;
  }

  void endSentence() {
    namedBy.add(named.size());
  }

  /** Returns up to {@code most} of the transactions that the first so many sentences name. */
  BitSet cast(int sentences, int most) {
    BitSet cast = new BitSet();
    named.stream().limit(Math.min(most, namedBy.getInt(sentences - 1))).forEach(cast::set);
    return cast;
  }

  /** Keeps an element in view in every list. */
  void pin(int version) {
    pinned.set(version);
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
              + aliases.session(core.sessions().get(core.session(of[0])));
      case TIME ->
          name(of[0])
              + " ended at "
              + core.times().exactEnd(of[0])
              + (core.clockSkew().isZero()
                  ? ", before "
                  : ", more than the clock skew of " + Clock.spell(core.clockSkew()) + " before ")
              + name(of[1])
              + " started at "
              + core.times().exactStart(of[1]);
      case C_RULE, SHOWN -> read(rule) + " (C-rule)";
      case MISSED -> without(rule) + " (V-rule)";
      case LIST_ORDER -> listOrder(rule.read(), of[0], of[1]);
      default -> throw new IllegalArgumentException(rule.kind() + " leaves no single ordering");
    };
  }

  /** Gives the evidence of an instance of C-rule, for a register or a list. */
  String read(Rule rule) {
    int source = rule.of()[0];
    return rule.kind() == Rule.Kind.C_RULE
        ? reading(rule.read(), source)
        : seen(rule.read(), source) + ", and " + wrote(source, rule.read());
  }

  private String listOrder(int read, int first, int second) {
    int later = core.value(change(second, read));
    boolean both = Arrays.stream(core.lists().elements(core.value(read))).anyMatch(e -> e == later);
    return seen(read, first, second)
        + (both ? ", in which " : ", with ")
        + appended(first, read)
        + (both ? " precedes " : " but not ")
        + appended(second, read);
  }

  private String appended(int t, int read) {
    return t == core.owner(read)
        ? "its own " + element(t, read)
        : "the " + element(t, read) + " that " + name(t) + " appended";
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
    return scans.overlooks(rule)
        ? scans.overlooked(rule)
        : reading(rule.read(), rule.of()[0]) + ", and " + wrote(rule.of()[1], rule.read());
  }

  String reader(Rule rule) {
    return name(core.owner(rule.read()));
  }

  String seen(int read, int... appenders) {
    return name(core.owner(read))
        + " "
        + (core.isScanned(read) ? scanText.scanned(read) : "read " + access(read, appenders));
  }

  String reading(int read, int source) {
    return core.isScanned(read)
        ? scans.reading(read, source)
        : seen(read) + " from " + name(source);
  }

  /** Returns the word that leads from a read to its source. */
  String from(int read) {
    return core.isMissed(read) ? " because of " : " from ";
  }

  /** Denies that a read has the source that is named next. */
  String notFrom(int read) {
    return name(core.owner(read))
        + (core.isMissed(read)
            ? " did not owe its miss of " + key(read) + " to "
            : " did not read " + access(read) + " from ");
  }

  boolean isMissed(int read) {
    return core.isMissed(read);
  }

  String access(int op, int... appenders) {
    return key(op) + (core.isMissed(op) ? " absent" : " = " + value(op, appenders));
  }

  /**
   * Spells an operation's value. A long list keeps its ends, and the elements of some appenders.
   */
  String value(int op, int... appenders) {
    Value value = core.operation(op).value();
    if (core.kind(op) != Recording.READ_LIST || !(value instanceof Value.Items)) {
      return aliases.value(value);
    }
    BitSet kept = (BitSet) pinned.clone();
    for (int t : appenders) {
      int change = change(t, op);
      if (change >= 0) {
        kept.set(core.value(change));
      }
    }
    return list(core.lists().elements(core.value(op)), kept);
  }

  String list(int[] elements, BitSet kept) {
    boolean folded = elements.length > LONGEST_LIST;
    List<String> words = new ArrayList<>();
    int inner = 0;
    boolean gap = false;
    for (int i = 0; i < elements.length; i++) {
      boolean end = i == 0 || i >= elements.length - 2;
      if (!folded || end || (kept.get(elements[i]) && inner++ < LONGEST_CHAIN)) {
        words.add(version(elements[i]));
        gap = false;
      } else if (!gap) {
        words.add("…");
        gap = true;
      }
    }
    return "[" + String.join(folded ? " " : ", ", words) + "]";
  }

  String version(int version) {
    return aliases.value(core.versions().value(version));
  }

  String wrote(int writer, int read) {
    if (scanText.isDelete(change(writer, read))) {
      return name(writer) + " deleted " + key(read);
    }
    return name(writer)
        + (core.isList(core.key(read))
            ? " appended " + element(writer, read)
            : " wrote " + access(change(writer, read)));
  }

  String element(int appender, int read) {
    return value(change(appender, read));
  }

  /**
   * Returns a transaction's last write to the key of a read, or -1. Of appends it returns the
   * first, which is the one that a list is sure to hold if it shows the transaction.
   */
  int change(int t, int read) {
    int found = -1;
    for (int op = core.firstOp(t); op < core.firstOp(t + 1); op++) {
      if (!core.isRead(op)
          && core.key(op) == core.key(read)
          && (found < 0 || !core.isList(core.key(op)))) {
        found = op;
      }
    }
    return found;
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
    return aliases.key(core.keys().get(core.key(read)));
  }

  String name(int t) {
    if (t == Fact.INITIAL) {
      return "the initial state";
    }
    named.add(t);
    return aliases.mention(core.id(t));
  }

  /** Cuts a text short between two characters. */
  static String cut(String text, int longest) {
    return text.codePointCount(0, text.length()) <= longest
        ? text
        : text.substring(0, text.offsetByCodePoints(0, longest - 1)) + "…";
  }

  /** Joins some words, leaving out the middle of a long run. */
  static String join(String separator, List<String> words) {
    return join(separator, words, word -> word);
  }

  /**
   * Joins some items, leaving out the middle of a long run. Only those kept are spelt, since naming
   * a transaction gives it a row.
   */
  static <T> String join(String separator, List<T> items, Function<T, String> spelling) {
    List<String> words = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      if (items.size() <= LONGEST_CHAIN || i < 3 || i >= items.size() - 2) {
        words.add(spelling.apply(items.get(i)));
      } else if (i == 3) {
        words.add("…");
      }
    }
    return String.join(separator, words);
  }

  /** Returns the labels of some premises in brackets, or nothing if there are none. */
  static String cited(String premises) {
    return premises.isEmpty() ? "" : " (" + premises + ")";
  }
}
