package dev.seriate.harness.internal;

import dev.seriate.workloads.internal.Programs;
import dev.seriate.workloads.internal.Shape;
import java.util.List;
import java.util.SplittableRandom;

/** Transfers whose new balances the client computes, so that values repeat, and audits. */
public final class Bank implements Load {
  private static final long OPENING_BALANCE = 1000;
  private static final int LARGEST_TRANSFER = 100;
  private static final int LARGEST_AUDIT = 16;

  private final int accounts;
  private final Programs programs;

  public Bank(Shape shape) {
    accounts = shape.keys();

    programs =
        new Programs(new Shape(shape.sessions(), accounts, 2, shape.readShare(), shape.skew()));
  }

  @Override
  public Long initial() {
    return OPENING_BALANCE;
  }

  @Override
  public int rows() {
    return accounts;
  }

  @Override
  public Program next(SplittableRandom random, long id) {
    List<Programs.Access> drawn = programs.next(random);
    int from = drawn.get(0).key();
    if (!drawn.get(0).write()) {
      return rows -> audit(rows, from);
    }
    int to = drawn.get(1).key() == from ? (from + 1) % accounts : drawn.get(1).key();
    int amount = 1 + random.nextInt(LARGEST_TRANSFER);
    return rows -> transfer(rows, from, to, amount);
  }

  private void audit(Rows rows, int first) throws Exception {
    for (int i = 0; i < Math.min(accounts, LARGEST_AUDIT); i++) {
      rows.read((first + i) % accounts);
    }
  }

  private static void transfer(Rows rows, int from, int to, int amount) throws Exception {
    Long source = rows.read(from);
    Long target = rows.read(to);
    if (source == null || target == null || source < amount) {
      // The reads still commit, so that the check sees them.
      return;
    }
    // In the order of the keys, which avoids deadlocks.
    if (from < to) {
      rows.write(from, source - amount);
      rows.write(to, target + amount);
    } else {
      rows.write(to, target + amount);
      rows.write(from, source - amount);
    }
  }
}
