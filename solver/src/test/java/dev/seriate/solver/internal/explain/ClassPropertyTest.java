package dev.seriate.solver.internal.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.HistoryBuilder;
import dev.seriate.history.Isolation;
import dev.seriate.history.Operation;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Seriate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the class with that of Adya's graph, built under every version order of the core. */
class ClassPropertyTest {
  private static final List<String> CLASSES =
      List.of("G0", "G1c", "G-single", "G-nonadjacent", "G2-item", "none");

  /**
   * Each transaction appends its number, and each read sees some prefix of its key's order, or as a
   * register its last.
   */
  private static History history(long seed, boolean lists) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int size = 3 + random.nextInt(4);
    List<List<Integer>> orders = new ArrayList<>();
    for (int keys = 2 + random.nextInt(4); keys > 0; keys--) {
      List<Integer> all = new ArrayList<>(IntStream.range(0, size).boxed().toList());
      Collections.shuffle(all, random);
      orders.add(all.subList(0, 1 + random.nextInt(seed % 2 == 0 ? 1 : 3)));
    }
    HistoryBuilder builder = History.builder();
    for (int t = 0; t < size; t++) {
      builder.transaction(t);
      for (int key = 0; key < orders.size(); key++) {
        List<Integer> order = orders.get(key);
        int own = order.indexOf(t);
        if (random.nextInt(5) < 2) {
          List<Integer> seen = order.subList(0, random.nextInt(1 + (own < 0 ? order.size() : own)));
          builder.read(key, lists ? seen : seen.isEmpty() ? null : seen.get(seen.size() - 1));
        }
        if (own >= 0 && lists) {
          builder.append(key, t);
        } else if (own >= 0) {
          builder.write(key, t);
        }
      }
    }
    return builder.build();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theClassIsTheOneThatEveryVersionOrderHas(boolean lists) {
    Set<String> met = new HashSet<>();
    for (long seed = 0; seed < 1500; seed++) {
      Counterexample violation =
          new Seriate()
              .check(history(seed, lists), Isolation.SERIALIZABLE)
              .violation()
              .orElse(null);
      if (violation != null) {
        String expected = CLASSES.get(new Graphs(violation.core().transactions()).mildest(0));
        assertThat(violation.adya())
            .as("seed %d: %s", seed, violation.explanation())
            .contains(expected);
        met.add(expected);
      }
    }
    assertThat(met).containsExactlyInAnyOrderElementsOf(CLASSES.subList(lists ? 0 : 1, 5));
  }

  private record Read(int reader, Value key, boolean whole, List<Integer> shown) {}

  private record Edge(int from, int to, String kind) {}

  private static final class Graphs {
    private final Map<Value, List<Integer>> orders = new LinkedHashMap<>();
    private final List<Read> reads = new ArrayList<>();

    Graphs(List<Transaction> core) {
      for (Transaction transaction : core) {
        int t = number(transaction.id());
        for (Operation op : transaction.operations()) {
          List<Integer> order = orders.computeIfAbsent(op.key(), key -> new ArrayList<>());
          if (op.kind() != Operation.Kind.READ) {
            order.add(t);
          } else {
            List<Value> shown =
                op.value() instanceof Value.Items items
                    ? items.elements()
                    : op.value() instanceof Value.Int ? List.of(op.value()) : List.of();
            reads.add(
                new Read(
                    t,
                    op.key(),
                    op.value() instanceof Value.Items,
                    shown.stream().map(Graphs::number).toList()));
          }
        }
      }
    }

    private static int number(Value value) {
      return (int) ((Value.Int) value).value();
    }

    /**
     * Tries every order of the keys from one on, and returns the mildest of their worst classes.
     */
    int mildest(int key) {
      return key == orders.size()
          ? worst()
          : permute(key, List.copyOf(orders.values()).get(key), 0);
    }

    private int permute(int key, List<Integer> order, int from) {
      int mildest = from >= order.size() ? mildest(key + 1) : -1;
      for (int i = from; i < order.size(); i++) {
        Collections.swap(order, from, i);
        mildest = Math.max(mildest, permute(key, order, from + 1));
        Collections.swap(order, from, i);
      }
      return mildest;
    }

    /** Returns the most severe class of any cycle, or -1 if a read contradicts the orders. */
    private int worst() {
      List<Edge> edges = new ArrayList<>();
      for (List<Integer> order : orders.values()) {
        for (int i = 1; i < order.size(); i++) {
          edges.add(new Edge(order.get(i - 1), order.get(i), "ww"));
        }
      }
      for (Read read : reads) {
        List<Integer> order = orders.get(read.key());
        int seen =
            read.whole() || read.shown().isEmpty()
                ? read.shown().size()
                : order.indexOf(read.shown().get(0)) + 1;
        if (read.whole() && !order.subList(0, seen).equals(read.shown())) {
          return -1;
        }
        if (seen > 0) {
          edges.add(new Edge(order.get(seen - 1), read.reader(), "wr"));
        }
        if (seen < order.size() && order.get(seen) != read.reader()) {
          edges.add(new Edge(read.reader(), order.get(seen), "rw"));
        }
      }
      return edges.stream().mapToInt(edge -> worst(edges, List.of(edge))).min().orElse(5);
    }

    private static int worst(List<Edge> edges, List<Edge> path) {
      int end = path.get(path.size() - 1).to();
      if (end == path.get(0).from()) {
        String kinds = path.stream().map(edge -> edge.kind() + " ").collect(Collectors.joining());
        long misses = path.stream().filter(edge -> edge.kind().equals("rw")).count();
        return misses == 0
            ? (kinds.contains("wr") ? 1 : 0)
            : misses == 1 ? 2 : (kinds + kinds).contains("rw rw") ? 4 : 3;
      } else if (path.stream().anyMatch(edge -> edge.from() == end)) {
        return 5;
      }
      return edges.stream()
          .filter(edge -> edge.from() == end)
          .mapToInt(edge -> worst(edges, Stream.concat(path.stream(), Stream.of(edge)).toList()))
          .min()
          .orElse(5);
    }
  }
}
