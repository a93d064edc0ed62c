package dev.seriate.harness.internal;

import dev.seriate.workloads.internal.Programs;
import dev.seriate.workloads.internal.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Appends to lists and reads them whole, which shows the order of their versions. */
public final class Appends implements Load {
  /** A key gives way to a fresh one after this many appends, committed or not. */
  private static final int LONGEST_LIST = 16;

  private static final int ROWS_AT_A_TIME = 1000;

  private final Shape shape;
  private final Programs programs;

  // For each of the shape's keys: the key that now stands for it, and the appends drawn for that.
  private final int[] current;
  private final int[] appends;
  private int fresh;

  public Appends(Shape shape) {
    this.shape = shape;
    programs = new Programs(shape);
    current = new int[shape.keys()];
    Arrays.setAll(current, key -> key);
    appends = new int[shape.keys()];
    fresh = shape.keys();
  }

  @Override
  public synchronized int rows() {
    return (fresh / ROWS_AT_A_TIME + 1) * ROWS_AT_A_TIME;
  }

  @Override
  public Program next(SplittableRandom random, long id) {
    List<Programs.Access> accesses =
        Load.withOrderedWrites(programs.next(random).stream().map(this::onCurrentKey).toList());
    return rows -> {
      long element = id * shape.size();
      for (Programs.Access access : accesses) {
        if (access.write()) {
          rows.append(access.key(), element);
        } else {
          rows.readList(access.key());
        }
        element++;
      }
    };
  }

  private synchronized Programs.Access onCurrentKey(Programs.Access access) {
    int slot = access.key();
    if (access.write() && ++appends[slot] > LONGEST_LIST) {
      current[slot] = fresh++;
      appends[slot] = 1;
    }
    return new Programs.Access(access.write(), current[slot]);
  }
}
