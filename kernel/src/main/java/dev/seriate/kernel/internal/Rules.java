package dev.seriate.kernel.internal;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact.Before;
import dev.seriate.kernel.internal.Fact.From;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The definition of serializability, as clauses that every serial order of a history satisfies. */
public final class Rules {
  private final Recording history;
  private final Level level;
  private final Reads reads;

  public Rules(Recording history, Level level) {
    this.history = history;
    this.level = level;
    reads = new Reads(history);
  }

  public Reads reads() {
    return reads;
  }

  /**
   * Returns the alternatives that a rule leaves, of which one must hold. There may be none.
   *
   * @throws Rejected if it is no instance of its rule
   */
  public List<Fact> alternatives(Rule rule) {
    for (int read : rule.reads()) {
      Rejected.unless(
          read >= 0
              && read < history.opCount()
              && history.isRead(read)
              && history.status(history.owner(read)) == Status.COMMITTED,
          "a rule is about no committed read");
    }
    for (int i = 0; i < rule.of().length; i++) {
      int t = rule.of()[i];
      boolean initial = t == Fact.INITIAL && i == 0 && rule.kind() == Rule.Kind.V_RULE;
      Rejected.unless(
          initial || (t >= 0 && t < history.size() && history.status(t) != Status.ABORTED),
          "a rule is about a transaction that is in no order");
    }
    return switch (rule.kind()) {
      case SESSION, TIME -> levelOrder(rule);
      case CYCLE -> cycle(rule.of());
      case SOURCES, C_RULE, V_RULE -> register(rule);
      case SHOWN, MISSED, LIST_ORDER -> list(rule);
      case MISREAD, REREAD, FORK -> impossible(rule);
      case COUNT -> count(rule);
    };
  }

  private static void requireShape(Rule rule, int reads, int transactions) {
    Rejected.unless(
        rule.reads().length == reads && rule.of().length == transactions,
        "a rule has too few parts, or too many");
  }

  private List<Fact> levelOrder(Rule rule) {
    requireShape(rule, 0, 2);
    int a = rule.of()[0];
    int b = rule.of()[1];
    Rejected.unless(
        history.status(a) == Status.COMMITTED, "nothing is forced after an unknown transaction");
    if (rule.kind() == Rule.Kind.SESSION) {
      Rejected.unless(
          level.includes(Level.SESSION)
              && history.session(a) >= 0
              && history.session(a) == history.session(b)
              && a < b,
          "session order does not put the two that way at this level");
    } else {
      Rejected.unless(
          level == Level.STRICT && history.end(a) < history.start(b),
          "real time does not put the two that way at this level");
    }
    return List.of(new Before(a, b));
  }

  private static List<Fact> cycle(int[] members) {
    Rejected.unless(members.length > 0, "a cycle is empty");
    List<Fact> breaks = new ArrayList<>();
    for (int i = 0; i < members.length; i++) {
      breaks.add(before(members[(i + 1) % members.length], members[i]));
    }
    return breaks;
  }

  private List<Fact> register(Rule rule) {
    requireShape(
        rule, 1, rule.kind() == Rule.Kind.SOURCES ? 0 : rule.kind() == Rule.Kind.C_RULE ? 1 : 2);
    int read = rule.read();
    int reader = history.owner(read);
    Rejected.unless(reads.isExternal(read), "the read is no external read of a register");
    IntSet sources = reads.sources(read);
    List<Fact> alternatives = new ArrayList<>();
    if (rule.kind() == Rule.Kind.SOURCES) {
      sources.forEach(source -> alternatives.add(new From(read, source, true)));
      return alternatives;
    }
    int source = rule.of()[0];
    Rejected.unless(sources.contains(source), "the source did not leave the value read");
    if (sources.size() > 1) {
      alternatives.add(new From(read, source, false));
    }
    if (rule.kind() == Rule.Kind.C_RULE) {
      alternatives.add(before(source, reader));
      return alternatives;
    }
    int writer = rule.of()[1];
    Rejected.unless(
        reads.writes(writer, history.key(read)), "the other writer does not write the key");
    if (source != Fact.INITIAL) {
      alternatives.add(before(writer, source));
    }
    alternatives.add(before(reader, writer));
    return alternatives;
  }

  private List<Fact> list(Rule rule) {
    requireShape(rule, 1, rule.kind() == Rule.Kind.LIST_ORDER ? 2 : 1);
    int read = rule.read();
    int a = rule.of()[0];
    int b = rule.of()[rule.of().length - 1];
    Rejected.unless(history.kind(read) == Recording.READ_LIST, "the read is of no list");
    Rejected.unless(reads.writes(b, history.key(read)), "the appender does not append to the key");
    if (rule.kind() == Rule.Kind.MISSED) {
      Rejected.unless(reads.place(read, a) < 0, "the list shows the appender");
      return List.of(before(history.owner(read), a));
    }
    Rejected.unless(reads.place(read, a) >= 0, "the list does not show the appender");
    if (rule.kind() == Rule.Kind.SHOWN) {
      return List.of(before(a, history.owner(read)));
    }
    Rejected.unless(
        reads.place(read, b) < 0 || reads.place(read, b) > reads.place(read, a),
        "the list shows the two the other way round");
    return List.of(before(a, b));
  }

  private List<Fact> impossible(Rule rule) {
    requireShape(rule, rule.kind() == Rule.Kind.MISREAD ? 1 : 2, 0);
    int first = rule.read();
    int second = rule.reads()[rule.reads().length - 1];
    boolean lists = history.kind(first) == Recording.READ_LIST;
    Rejected.unless(history.key(first) == history.key(second), "the reads are of different keys");
    if (rule.kind() == Rule.Kind.MISREAD) {
      Rejected.unless(!reads.isPossible(first), "some order would serve the read");
    } else if (rule.kind() == Rule.Kind.FORK) {
      Rejected.unless(lists && reads.fork(first, second), "one list starts with the other");
    } else {
      Rejected.unless(
          history.owner(first) == history.owner(second)
              && (lists || (reads.isExternal(first) && reads.isExternal(second)))
              && reads.seen(first) != reads.seen(second),
          "the reads do not see two versions from one place");
    }
    return List.of();
  }

  private List<Fact> count(Rule rule) {
    Rejected.unless(
        rule.reads().length > 0
            && rule.of().length == 0
            && Arrays.stream(rule.reads()).allMatch(reads::isExternal),
        "a count is not of external reads of registers");
    Count count = Count.of(history, rule.reads());
    Rejected.unless(
        count.replacers().size() > count.installers().size(),
        "the value was installed often enough");
    return List.of();
  }

  private static Before before(int a, int b) {
    Rejected.unless(a != b, "a rule orders a transaction with itself");
    return new Before(a, b);
  }
}
