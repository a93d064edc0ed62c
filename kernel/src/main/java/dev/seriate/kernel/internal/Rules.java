package dev.seriate.kernel.internal;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Assumption;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact.Before;
import dev.seriate.kernel.internal.Fact.From;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The definition of an isolation, as clauses that every witness of it satisfies. */
public final class Rules {
  private static final Set<Rule.Kind> OF_POINTS =
      EnumSet.of(Rule.Kind.SESSION, Rule.Kind.TIME, Rule.Kind.CYCLE);

  private final Recording history;
  private final Isolation isolation;
  private final Level level;
  private final boolean snapshots;
  private final Reads reads;

  public Rules(Recording history, Isolation isolation, Level level) {
    this.history = history;
    this.isolation = isolation;
    this.level = level;
    snapshots = isolation == Isolation.PREFIX || isolation == Isolation.SNAPSHOT;
    reads = new Reads(history, snapshots);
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
    Rejected.unless(
        isolation.includes(weakest(rule.kind())), "the rule is one of a stronger isolation");
    for (int op : rule.reads()) {
      Rejected.unless(
          op >= 0
              && op < history.opCount()
              && history.isRead(op) == (rule.kind() != Rule.Kind.CONFLICT)
              && (history.isRead(op)
                  ? history.binds(history.owner(op), op)
                  : Assumption.isCertain(history, history.owner(op))),
          "a rule is about no committed read");
    }
    for (int i = 0; i < rule.of().length; i++) {
      int point = rule.of()[i];
      int t = Fact.owner(point);
      boolean initial =
          t == Fact.INITIAL
              && i == 0
              && (rule.kind() == Rule.Kind.V_RULE || rule.kind() == Rule.Kind.SEEN);
      Rejected.unless(
          initial || (t >= 0 && t < history.size() && history.status(t) != Status.ABORTED),
          "a rule is about a transaction that is in no order");
      Rejected.unless(
          point == t || (point == view(t) && OF_POINTS.contains(rule.kind())),
          "a rule is about a snapshot where there is none");
    }
    return switch (rule.kind()) {
      case SESSION, TIME -> levelOrder(rule);
      case CYCLE -> cycle(rule.of());
      case SOURCES, C_RULE, V_RULE -> register(rule);
      case SHOWN, MISSED, LIST_ORDER -> list(rule);
      case MISREAD, REREAD, FORK, TWICE -> impossible(rule);
      case COUNT -> count(rule);
      case SNAPSHOT, CONFLICT -> snapshot(rule);
      case SEEN -> seen(rule);
    };
  }

  private static Isolation weakest(Rule.Kind kind) {
    return switch (kind) {
      case SEEN -> Isolation.MONOTONIC_ATOMIC_VIEW;
      case REREAD -> Isolation.READ_ATOMIC;
      case V_RULE, MISSED, SNAPSHOT -> Isolation.PREFIX;
      case CONFLICT, COUNT -> Isolation.SNAPSHOT;
      default -> Isolation.READ_COMMITTED;
    };
  }

  /**
   * Returns the point at which a transaction reads. One whose reads bind nothing has no snapshot.
   */
  private int view(int t) {
    return snapshots && Assumption.isCertain(history, t) ? Fact.snapshot(t) : t;
  }

  private static void requireShape(Rule rule, int reads, int transactions) {
    Rejected.unless(
        rule.reads().length == reads && rule.of().length == transactions,
        "a rule has too few parts, or too many");
  }

  private List<Fact> levelOrder(Rule rule) {
    requireShape(rule, 0, 2);
    int a = Fact.owner(rule.of()[0]);
    int b = Fact.owner(rule.of()[1]);
    Rejected.unless(
        history.status(a) == Status.COMMITTED, "nothing is forced after an unknown transaction");
    if (rule.kind() == Rule.Kind.SESSION) {
      Rejected.unless(inSession(a, b), "session order does not put the two that way at this level");
    } else {
      Rejected.unless(inTime(a, b), "real time does not put the two that way at this level");
    }
    return List.of(new Before(rule.of()[0], rule.of()[1]));
  }

  private boolean inSession(int a, int b) {
    return level.includes(Level.SESSION)
        && history.session(a) >= 0
        && history.session(a) == history.session(b)
        && a < b;
  }

  private boolean inTime(int a, int b) {
    return level == Level.STRICT && history.end(a) < history.start(b);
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
    int reader = view(history.owner(read));
    Rejected.unless(reads.isExternal(read), "the read is no external read of a register");
    IntSet sources = reads.sources(read);
    List<Fact> alternatives = new ArrayList<>();
    if (rule.kind() == Rule.Kind.SOURCES) {
      sources.forEach(source -> alternatives.add(new From(read, source, true)));
      return alternatives;
    }
    int source = rule.of()[0];
    suppose(read, source, alternatives);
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
      return List.of(before(view(history.owner(read)), a));
    }
    Rejected.unless(reads.place(read, a) >= 0, "the list does not show the appender");
    if (rule.kind() == Rule.Kind.SHOWN) {
      Rejected.unless(a != history.owner(read), "a list shows its own reader");
      return List.of(before(a, view(history.owner(read))));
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
    } else if (rule.kind() == Rule.Kind.TWICE) {
      Rejected.unless(history.isSecondRow(first), "the scan did not return the key twice");
    } else if (rule.kind() == Rule.Kind.FORK) {
      Rejected.unless(lists && reads.fork(first, second), "one list starts with the other");
    } else {
      Rejected.unless(
          history.owner(first) == history.owner(second)
              && (lists || (reads.isExternal(first) && reads.isExternal(second)))
              && reads.differ(first, second),
          "the reads do not see two versions from one place");
    }
    return List.of();
  }

  private List<Fact> count(Rule rule) {
    Rejected.unless(
        rule.reads().length > 0
            && rule.of().length == 0
            && Arrays.stream(rule.reads())
                .allMatch(read -> reads.isExternal(read) && reads.namesItsVersion(read)),
        "a count is not of external reads of registers");
    Count count = Count.of(history, rule.reads());
    Rejected.unless(!snapshots || count.state().size() == 1, "a snapshot protects one key alone");
    Rejected.unless(
        count.replacers().size() > count.installers().size(),
        "the value was installed often enough");
    return List.of();
  }

  private List<Fact> snapshot(Rule rule) {
    boolean conflict = rule.kind() == Rule.Kind.CONFLICT;
    requireShape(rule, conflict ? 1 : 0, conflict ? 2 : 1);
    int a = rule.of()[0];
    if (!conflict) {
      return List.of(before(view(a), a));
    }
    int b = rule.of()[1];
    Rejected.unless(
        history.owner(rule.read()) == a && reads.writes(b, history.key(rule.read())),
        "the two do not both write the key");
    return List.of(before(view(b), view(a)), before(a, view(b)));
  }

  private List<Fact> seen(Rule rule) {
    int[] chain = rule.of();
    Rejected.unless(
        rule.reads().length > 0
            && chain.length >= 3
            && chain[chain.length - 1] == history.owner(rule.read()),
        "a chain does not end with the reader");
    Rejected.unless(
        chain.length == 3 || isolation.includes(Isolation.CAUSAL),
        "a chain is too long for this isolation");
    int read = rule.read();
    int writer = chain[1];
    Rejected.unless(
        writer != history.owner(read) && reads.writes(writer, history.key(read)),
        "the other writer does not write the key");
    List<Fact> alternatives = new ArrayList<>();
    if (history.kind(read) == Recording.READ_LIST) {
      Rejected.unless(
          chain[0] == Fact.INITIAL && reads.place(read, writer) < 0, "the list shows the appender");
    } else {
      suppose(read, chain[0], alternatives);
    }
    int next = 1;
    for (int i = 2; i < chain.length; i++) {
      int a = chain[i - 1];
      if (next < rule.reads().length && history.owner(rule.reads()[next]) == chain[i]) {
        int showing = rule.reads()[next++];
        Rejected.unless(
            showing < history.firstAtOnce(read) || isolation.includes(Isolation.READ_ATOMIC),
            "only an earlier read binds at this isolation");
        suppose(showing, a, alternatives);
      } else {
        Rejected.unless(
            isolation.includes(Isolation.READ_ATOMIC)
                && history.status(a) == Status.COMMITTED
                && (inSession(a, chain[i]) || inTime(a, chain[i])),
            "the level does not make the one see the other");
      }
    }
    Rejected.unless(next == rule.reads().length, "a read is no part of the chain");
    if (chain[0] != Fact.INITIAL) {
      alternatives.add(before(writer, chain[0]));
    }
    return alternatives;
  }

  /** Supposes that a read shows a transaction. If it need not, that is an alternative. */
  private void suppose(int read, int shown, List<Fact> alternatives) {
    if (history.kind(read) == Recording.READ_LIST) {
      Rejected.unless(
          shown != history.owner(read) && reads.place(read, shown) >= 0,
          "the list does not show the appender");
      return;
    }
    Rejected.unless(
        reads.isExternal(read) && reads.sources(read).contains(shown),
        "the source did not leave the value read");
    if (reads.sources(read).size() > 1) {
      alternatives.add(new From(read, shown, false));
    }
  }

  private static Before before(int a, int b) {
    Rejected.unless(a != b, "a rule orders a transaction with itself");
    return new Before(a, b);
  }
}
