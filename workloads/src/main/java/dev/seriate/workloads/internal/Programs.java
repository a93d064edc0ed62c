package dev.seriate.workloads.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Draws the programs of a workload. Safe for several threads, each with its own random source. */
public final class Programs {
  private final Shape workload;
  private final double[] cumulative;

  /** One step of a program. */
  public record Access(boolean write, int key) {}

  public Programs(Shape workload) {
    this.workload = workload;
    cumulative = new double[workload.skew() == 0 ? 0 : workload.keys()];
    double sum = 0;
    for (int key = 0; key < cumulative.length; key++) {
      sum += StrictMath.pow(key + 1, -workload.skew());
      cumulative[key] = sum;
    }
  }

  public List<Access> next(SplittableRandom random) {
    List<Access> program = new ArrayList<>(workload.size());
    for (int i = 0; i < workload.size(); i++) {
      program.add(new Access(random.nextDouble() >= workload.readShare(), key(random)));
    }
    return program;
  }

  private int key(SplittableRandom random) {
    if (cumulative.length == 0) {
      return random.nextInt(workload.keys());
    }
    int at =
        Arrays.binarySearch(cumulative, random.nextDouble() * cumulative[cumulative.length - 1]);
    return at < 0 ? -at - 1 : at;
  }
}
