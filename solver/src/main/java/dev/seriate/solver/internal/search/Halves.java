package dev.seriate.solver.internal.search;

import dev.seriate.encodings.internal.isolation.Split;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.internal.proof.Certificates;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.search.task.Outcome;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Takes what was found about the halves of a {@link Split} back to the whole transactions. */
public final class Halves {
  private final Split split;
  private final Recording halves;

  public Halves(Split split) {
    this.split = split;
    halves = split.halves();
  }

  /** Returns the commit order, and the sources that the snapshots give. */
  Outcome.Ordered join(int[] serial) {
    IntArrayList order = new IntArrayList();
    Int2IntMap sources = new Int2IntOpenHashMap();
    int[] lastWriter = new int[halves.keys().size()];
    int[] lastOfVersion = new int[halves.versions().size()];
    Arrays.fill(lastWriter, Fact.INITIAL);
    Arrays.fill(lastOfVersion, Fact.INITIAL);
    int[] seen = new int[halves.opCount()];
    for (int half : serial) {
      if (split.isReadHalf(half)) {
        for (int op = halves.firstOp(half); op < halves.firstOp(half + 1); op++) {
          seen[op] = lastWriter[halves.key(op)];
        }
        continue;
      }
      int t = split.owner(half);
      order.add(t);
      boolean hasReadHalf = half > 0 && split.isReadHalf(half - 1);
      for (int op = halves.firstOp(hasReadHalf ? half - 1 : half);
          op < halves.firstOp(half);
          op++) {
        if (halves.kind(op) == Recording.READ && seen[op] != lastOfVersion[halves.value(op)]) {
          sources.put(split.origin(op), seen[op]);
        }
      }
      // Backwards, since only the last write of a key counts.
      for (int op = halves.firstOp(half + 1) - 1; op >= halves.firstOp(half); op--) {
        if (!halves.isRead(op) && lastWriter[halves.key(op)] != t) {
          lastWriter[halves.key(op)] = t;
          lastOfVersion[halves.value(op)] = t;
          for (int absence : halves.absences().servedBy(halves.value(op))) {
            lastOfVersion[absence] = t;
          }
        }
      }
    }
    return new Outcome.Ordered(order.toIntArray(), sources);
  }

  Conflict join(Conflict conflict) {
    Certificate certificate = conflict.certificate();
    if (certificate != null) {
      return Conflict.of(join(certificate));
    }
    Conflict joined = Conflict.empty();
    conflict.reads().stream()
        .map(split::origin)
        .filter(op -> op != Split.LINK)
        .forEach(joined.reads()::set);
    conflict.reads().stream()
        .forEach(op -> joined.transactions().set(split.owner(halves.owner(op))));
    conflict.transactions().stream().map(split::owner).forEach(joined.transactions()::set);
    return joined;
  }

  /** Returns a certificate in which a read half is its transaction's snapshot. */
  public Certificate join(Certificate certificate) {
    return Certificates.map(certificate, this::fact, this::rule);
  }

  private int point(int half) {
    return half == Fact.INITIAL
        ? half
        : split.isReadHalf(half) ? Fact.snapshot(split.owner(half)) : split.owner(half);
  }

  private Fact fact(Fact fact) {
    if (fact instanceof Fact.From from) {
      return new Fact.From(split.origin(from.read()), point(from.source()), from.holds());
    }
    Fact.Before order = (Fact.Before) fact;
    return new Fact.Before(point(order.first()), point(order.second()));
  }

  private Rule rule(Rule rule) {
    int[] of = Arrays.stream(rule.of()).map(this::point).toArray();
    if (rule.reads().length == 0) {
      boolean ownHalves = rule.kind() != Rule.Kind.CYCLE && Fact.owner(of[0]) == of[1];
      return ownHalves ? Rule.of(Rule.Kind.SNAPSHOT, of[1]) : Rule.of(rule.kind(), of);
    }
    int read = split.origin(rule.read());
    int half = halves.owner(rule.read());
    int reader = split.owner(half);
    if (split.isTie(rule.read())) {
      return rule.kind() == Rule.Kind.V_RULE
          ? Rule.on(Rule.Kind.CONFLICT, read, reader, Fact.owner(of[1]))
          : Rule.of(Rule.Kind.SNAPSHOT, reader);
    } else if (rule.kind() == Rule.Kind.MISSED && of[0] == reader) {
      return Rule.of(Rule.Kind.SNAPSHOT, reader);
    } else if (!split.isReadHalf(half) && rule.kind() != Rule.Kind.LIST_ORDER) {
      // A list read after the reader's own appends shows the reader too.
      return rule.kind() == Rule.Kind.SHOWN
          ? Rule.on(Rule.Kind.LIST_ORDER, read, of[0], reader)
          : Rule.on(Rule.Kind.LIST_ORDER, read, reader, of[0]);
    }
    return Rule.on(rule.kind(), read, of);
  }
}
