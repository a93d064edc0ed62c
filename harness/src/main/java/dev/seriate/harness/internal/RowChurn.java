package dev.seriate.harness.internal;

import dev.seriate.history.Condition;
import dev.seriate.workloads.internal.Programs;
import dev.seriate.workloads.internal.Shape;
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
public final class RowChurn implements Load {
  private static final int WRITES_PER_KEY = 6;
  private static final int ONE_DELETE_IN = 6;
  private static final int KEYS_IN_A_RANGE = 4;
  private static final int KEYS_UNDER_A_MODULUS = 16;
  private static final int MODULUS = 3;

  private final Shape shape;
  private final Programs programs;
  private final int writesPerRound;

  // A round's values lie in bands, which are what a query by value asks for.
  private final int bands;
  private final long bandWidth;

  private Round round = new Round(0, 0);

  public RowChurn(Shape shape) {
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
          rows.replace(key, null);
        } else {
          rows.replace(key, value);
        }
      };
    }

    Program query(int slot, SplittableRandom random) {
      return switch (random.nextInt(3)) {
        case 0 -> inKeys(slot, KEYS_IN_A_RANGE, Condition.all());
        case 1 -> {
          long low = band(random);
          yield rows ->
              rows.select(
                  firstKey,
                  lastKey(0, shape.keys()),
                  Condition.all().values(low, low + bandWidth - 1));
        }
        default -> {
          int first = slot - slot % KEYS_UNDER_A_MODULUS;
          yield inKeys(
              first, KEYS_UNDER_A_MODULUS, Condition.all().mod(MODULUS, random.nextInt(MODULUS)));
        }
      };
    }

    private Program inKeys(int slot, int count, Condition condition) {
      int low = firstKey + slot;
      int high = lastKey(slot, count);
      return rows -> rows.select(low, high, condition.keys(low, high));
    }

    private long band(SplittableRandom random) {
      return firstValue + random.nextInt(bands) * bandWidth;
    }

    private int lastKey(int slot, int count) {
      return firstKey + Math.min(slot + count, shape.keys()) - 1;
    }
  }
}
