package dev.seriate.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;

/**
 * The program behind {@code benchmarks/recorder}. Each figure is the median of runs that alternate.
 */
final class RecorderBenchmark {
  private static final int RUNS = 9;
  private static final int KEYS = 10_000;

  private interface Work {
    void run(SplittableRandom random) throws Exception;
  }

  private RecorderBenchmark() {}

  public static void main(String[] args) throws Exception {
    double[][] rates = new double[4][RUNS];
    Path folder = Files.createTempDirectory("seriate-rocksdb");
    try (RocksStore store = new RocksStore(folder, false)) {
      for (int run = 0; run < RUNS; run++) {
        rates[0][run] = rate(2, 10_000, random -> transact(store, null, random));
        Recorder beside = new Recorder();
        rates[1][run] = rate(2, 10_000, random -> transact(store, beside, random));
        for (int threads = 1; threads <= 2; threads++) {
          Recorder alone = new Recorder();
          rates[1 + threads][run] = rate(threads, 400_000, random -> recordAlone(alone, random));
        }
      }
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
    List<String> names =
        List.of(
            "RocksDB, not recorded",
            "RocksDB, recorded",
            "No store, one thread",
            "No store, two threads");
    for (int i = 0; i < rates.length; i++) {
      Arrays.sort(rates[i]);
      System.out.printf(Locale.ROOT, "| %s | %,.0f |%n", names.get(i), rates[i][RUNS / 2]);
    }
  }

  /** Returns transactions a second. */
  private static double rate(int threads, int each, Work work) throws Exception {
    System.gc();
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    List<Callable<Object>> tasks = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int seed = i;
      tasks.add(
          () -> {
            SplittableRandom random = new SplittableRandom(seed);
            for (int done = 0; done < each; done++) {
              work.run(random);
            }
            return seed;
          });
    }
    long start = System.nanoTime();
    for (Future<Object> task : pool.invokeAll(tasks)) {
      task.get();
    }
    double rate = 1e9 * threads * each / (System.nanoTime() - start);
    pool.shutdown();
    return rate;
  }

  private static void transact(Store store, Recorder recorder, SplittableRandom random)
      throws Exception {
    try (Recorder.Transaction record = recorder == null ? null : recorder.begin()) {
      Store.Transaction real = store.begin();
      for (int pair = 0; pair < 2; pair++) {
        int read = random.nextInt(KEYS);
        int written = random.nextInt(KEYS);
        String seen = real.get(read);
        String value = Long.toString(random.nextLong());
        real.put(written, value);
        if (record != null) {
          record.read(read, seen);
          record.write(written, value);
        }
      }
      try {
        if (record == null) {
          real.commit();
        } else {
          record.commit(real::commit);
        }
      } catch (org.rocksdb.RocksDBException e) {
        real.abort();
      }
    }
  }

  private static void recordAlone(Recorder recorder, SplittableRandom random) {
    try (Recorder.Transaction record = recorder.begin()) {
      for (int pair = 0; pair < 2; pair++) {
        record.read(random.nextInt(KEYS), random.nextLong());
        record.write(random.nextInt(KEYS), random.nextLong());
      }
      record.commit(() -> {});
    }
  }
}
