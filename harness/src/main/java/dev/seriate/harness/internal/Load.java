package dev.seriate.harness.internal;

import dev.seriate.workloads.internal.Programs;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** What the sessions of a recording do. One instance serves all of them at once. */
public interface Load {
  /** One transaction's operations. */
  interface Program {
    void run(Rows rows) throws Exception;
  }

  /** Returns what every row starts with. */
  default @Nullable Long initial() {
    return null;
  }

  /** Returns how many rows the programs drawn so far expect to be given. It never shrinks. */
  int rows();

  /** Draws the program of the transaction with this id. */
  Program next(SplittableRandom random, long id);

  /** Puts writes in the order of their keys: PostgreSQL takes a second to notice each deadlock. */
  static List<Programs.Access> withOrderedWrites(List<Programs.Access> accesses) {
    Iterator<Programs.Access> writes =
        accesses.stream()
            .filter(Programs.Access::write)
            .sorted(Comparator.comparingInt(Programs.Access::key))
            .iterator();
    List<Programs.Access> ordered = new ArrayList<>(accesses);
    ordered.replaceAll(access -> access.write() ? writes.next() : access);
    return ordered;
  }
}
