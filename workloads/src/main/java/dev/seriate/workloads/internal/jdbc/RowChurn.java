package dev.seriate.workloads.internal.jdbc;

import dev.seriate.workloads.internal.Programs;
import dev.seriate.workloads.internal.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Queries by key and by value, on rows that are inserted, updated and deleted.
 *
 * <p>Only one statement ever tries to insert a given key. A database that tracks rows, not keys,
 * may let an insert follow a concurrent delete, which would look like a lost update.
 */
final class RowChurn implements Load {
  private static final int WRITES_PER_KEY = 6;
  private static final int ONE_DELETE_IN = 6;
  private static final int KEYS_IN_A_RANGE = 4;
  private static final int KEYS_UNDER_A_MODULUS = 16;
  private static final int MODULUS = 3;

  private final Workload shape;
  private final Programs programs;
  private final int writesPerRound;

  // A round's values lie in bands, which are what a query by value asks for.
  private final int bands;
  private final long bandWidth;

  private Round round = new Round(0, 0);

  RowChurn(Workload shape) {
    this.shape = shape;
    programs = new Programs(shape);
    writesPerRound = WRITES_PER_KEY * shape.keys();
    bands = Math.max(2, shape.keys() / KEYS_IN_A_RANGE);
    bandWidth = (long) writesPerRound + shape.size();
  }

  @Override
  public int rows() {
    return 0;
  }

  @Override
  public synchronized Program next(SplittableRandom random, long id) {
    if (round.writes >= writesPerRound) {
      round =
          new Round(
              Math.addExact(round.firstKey, shape.keys()), round.firstValue + bands * bandWidth);
    }
    List<Program> steps = new ArrayList<>();
    for (Programs.Access access : Load.withOrderedWrites(programs.next(random))) {
      steps.add(
          access.write() ? round.change(access.key(), random) : round.query(access.key(), random));
    }
    return rows -> {
      for (Program step : steps) {
        step.run(rows);
      }
    };
  }

  /** Keys and values of its own, so that no query has to be checked against all the dead rows. */
  private final class Round {
    private final int firstKey;
    private final long firstValue;
    private final Set<Integer> tried = ConcurrentHashMap.newKeySet();
    private int writes;

    Round(int firstKey, long firstValue) {
      this.firstKey = firstKey;
      this.firstValue = firstValue;
    }

    Program change(int slot, SplittableRandom random) {
      int key = firstKey + slot;
      long value = band(random) + writes++;
      boolean delete = random.nextInt(ONE_DELETE_IN) == 0;
      return rows -> {
        if (tried.add(key)) {
          rows.insert(key, value);
        } else if (delete) {
          rows.delete(key);
        } else {
          rows.update(key, value);
        }
      };
    }

    Program query(int slot, SplittableRandom random) {
      return switch (random.nextInt(3)) {
        case 0 -> rows -> rows.scanKeys(firstKey + slot, lastKey(slot, KEYS_IN_A_RANGE));
        case 1 -> {
          long low = band(random);
          yield rows -> rows.scanValues(low, low + bandWidth - 1);
        }
        default -> {
          int first = slot - slot % KEYS_UNDER_A_MODULUS;
          int remainder = random.nextInt(MODULUS);
          yield rows ->
              rows.scanMod(
                  firstKey + first, lastKey(first, KEYS_UNDER_A_MODULUS), MODULUS, remainder);
        }
      };
    }

    private long band(SplittableRandom random) {
      return firstValue + random.nextInt(bands) * bandWidth;
    }

    private int lastKey(int slot, int count) {
      return firstKey + Math.min(slot + count, shape.keys()) - 1;
    }
  }
}
