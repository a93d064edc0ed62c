package dev.seriate.cli;

import dev.seriate.history.internal.model.Remedy;
import java.io.File;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Checks the paths of a batch ahead of their turn, on every core, and shows each in its turn. */
final class Batch implements AutoCloseable {
  /** A history seldom needs more than so many times its file's size. */
  private static final int HEAP_PER_BYTE = 50;

  private static final int GZIP_RATIO = 20;
  private static final int AHEAD_PER_THREAD = 4;

  /** Shrinking that takes longer is done again in the foreground, where Ctrl-C can cut it short. */
  private static final long PATIENCE_MILLIS = 1000;

  /** Checks a path, and tells a listener when a violation is confirmed. */
  interface Check {
    ExitStatus run(String path, Console console, Runnable onViolation);
  }

  private final List<String> paths;
  private final Check check;
  private final Console console;
  private final int threads;
  private final ExecutorService pool;
  private final Deque<Job> jobs = new ArrayDeque<>();
  private int submitted;

  private final class Job implements Callable<ExitStatus> {
    final String path = paths.get(submitted++);
    final StringWriter out = new StringWriter();
    final StringWriter err = new StringWriter();
    final FutureTask<ExitStatus> result = new FutureTask<>(this);
    volatile boolean confirmed;

    @Override
    public ExitStatus call() {
      return check.run(
          path,
          new Console(
              InputStream.nullInputStream(),
              new PrintWriter(out),
              new PrintWriter(err),
              false,
              console.screen(),
              console.arguments()),
          () -> confirmed = true);
    }
  }

  private Batch(List<String> paths, int threads, Check check, Console console) {
    this.paths = paths;
    this.threads = threads;
    this.check = check;
    this.console = console;
    pool =
        Executors.newFixedThreadPool(
            threads,
            work -> {
              Thread thread = new Thread(work, "batch");
              thread.setDaemon(true);
              return thread;
            });
  }

  /**
   * Returns null unless there are several cores, and the heap has room for several of the files.
   */
  static @Nullable Batch of(List<String> paths, Check check, Console console) {
    long largest = 1;
    for (String path : paths) {
      largest = Math.max(largest, path.equals("-") ? Long.MAX_VALUE : size(new File(path), 2));
    }
    Runtime runtime = Runtime.getRuntime();
    long threads =
        Math.min(
            Math.min(runtime.availableProcessors(), paths.size()),
            runtime.maxMemory() / HEAP_PER_BYTE / largest);
    return threads < 2 ? null : new Batch(paths, (int) threads, check, console);
  }

  /** A pipe, which can be read only once, counts as too large for any heap. */
  private static long size(File file, int depth) {
    if (!file.isDirectory()) {
      return file.exists() && !file.isFile()
          ? 1L << 48
          : file.length() * (file.getName().endsWith(".gz") ? GZIP_RATIO : 1);
    }
    File[] entries = depth == 0 ? null : file.listFiles();
    return entries == null
        ? 0
        : Arrays.stream(entries).mapToLong(entry -> size(entry, depth - 1)).sum();
  }

  /** Shows the next path's result and returns its status; or null, if the caller must check it. */
  @Nullable ExitStatus next() {
    while (!pool.isShutdown()
        && submitted < paths.size()
        && jobs.size() < AHEAD_PER_THREAD * threads) {
      jobs.add(new Job());
      pool.execute(jobs.getLast().result);
    }
    Job job = jobs.poll();
    ExitStatus status = job == null ? null : await(job);
    if (job == null || status == null) {
      return null;
    } else if (status == ExitStatus.UNKNOWN
        && job.out.toString().contains(Remedy.MORE_HEAP.text())) {
      // It may fit alone.
      close();
      return null;
    }
    console.out().flush();
    console.err().append(job.err.toString()).flush();
    console.out().append(job.out.toString());
    return status;
  }

  private @Nullable ExitStatus await(Job job) {
    try (Progress progress = new Progress(console)) {
      progress.accept("checking");
      while (true) {
        boolean shrinking = job.confirmed;
        try {
          return job.result.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
          if (shrinking && job.result.cancel(true)) {
            return null;
          }
        }
      }
    } catch (ExecutionException e) {
      return null;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return null;
    }
  }

  @Override
  public void close() {
    pool.shutdownNow();
    jobs.clear();
  }
}
