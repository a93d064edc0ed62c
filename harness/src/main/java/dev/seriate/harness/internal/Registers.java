package dev.seriate.harness.internal;

import dev.seriate.workloads.internal.Programs;
import dev.seriate.workloads.internal.Shape;
import java.util.List;
import java.util.SplittableRandom;

/** Reads and blind writes, each of a value of its own. */
public final class Registers implements Load {
  private final Shape shape;
  private final Programs programs;

  public Registers(Shape shape) {
    this.shape = shape;
    programs = new Programs(shape);
  }

  @Override
  public int rows() {
    return shape.keys();
  }

  @Override
  public Program next(SplittableRandom random, long id) {
    List<Programs.Access> accesses = Load.withOrderedWrites(programs.next(random));
    return rows -> {
      long value = id * shape.size();
      for (Programs.Access access : accesses) {
        if (access.write()) {
          rows.write(access.key(), value);
        } else {
          rows.read(access.key());
        }
        value++;
      }
    };
  }
}
