package dev.seriate.solver.internal.proof;

import dev.seriate.history.Level;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.kernel.internal.Rule.Kind;
import dev.seriate.kernel.internal.Rules;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Every instance of the rules among some transactions and reads of a core. */
final class Instances {
  private final Recording history;
  private final Rules rules;
  private final int[] transactions;

  /** Those that need no source to be chosen, and those that choose one. */
  final List<Instance> outright = new ArrayList<>();

  final List<Instance> choices = new ArrayList<>();

  /** A rule, with the alternatives that it leaves. */
  record Instance(Rule rule, List<Fact> alternatives) {}

  /** Takes transactions, ascending, that include each reader and each register's sources. */
  Instances(Recording history, Rules rules, Level level, int[] transactions, int[] reads) {
    this.history = history;
    this.rules = rules;
    this.transactions = transactions;
    for (int a : transactions) {
      for (int b : history.status(a) == Status.COMMITTED ? transactions : new int[0]) {
        if (level.includes(Level.SESSION)
            && a < b
            && history.session(a) >= 0
            && history.session(a) == history.session(b)) {
          outright.add(instance(Rule.of(Kind.SESSION, a, b)));
        } else if (level == Level.STRICT && history.end(a) < history.start(b)) {
          outright.add(instance(Rule.of(Kind.TIME, a, b)));
        }
      }
    }
    for (int read : reads) {
      if (history.kind(read) == Recording.READ_LIST) {
        addList(read);
      } else if (rules.reads().isExternal(read)) {
        IntSet sources = rules.reads().sources(read);
        if (sources.size() == 1) {
          outright.addAll(given(read, sources.iterator().nextInt()));
        } else {
          choices.add(instance(Rule.on(Kind.SOURCES, read)));
        }
      }
    }
  }

  private Instance instance(Rule rule) {
    return new Instance(rule, rules.alternatives(rule));
  }

  private int[] writers(int read) {
    return Arrays.stream(transactions)
        .filter(t -> rules.reads().writes(t, history.key(read)))
        .toArray();
  }

  /** Returns the instances for a read of a register from one source. */
  List<Instance> given(int read, int source) {
    List<Instance> instances = new ArrayList<>();
    if (source != Fact.INITIAL) {
      instances.add(instance(Rule.on(Kind.C_RULE, read, source)));
    }
    for (int writer : writers(read)) {
      if (writer != source && writer != history.owner(read)) {
        instances.add(instance(Rule.on(Kind.V_RULE, read, source, writer)));
      }
    }
    return instances;
  }

  private void addList(int read) {
    int[] appenders = writers(read);
    for (int a : appenders) {
      int place = rules.reads().place(read, a);
      if (a != history.owner(read)) {
        outright.add(instance(Rule.on(place < 0 ? Kind.MISSED : Kind.SHOWN, read, a)));
      }
      for (int b : place < 0 ? new int[0] : appenders) {
        int other = rules.reads().place(read, b);
        if (other < 0 || other > place) {
          outright.add(instance(Rule.on(Kind.LIST_ORDER, read, a, b)));
        }
      }
    }
  }
}
