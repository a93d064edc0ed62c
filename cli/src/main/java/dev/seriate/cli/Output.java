package dev.seriate.cli;

import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.workloads.internal.Draft;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes a command's product to standard output, or to a file whole or not at all. */
final class Output {
  private static final int MOST_LINKS = 40;

  private Output() {}

  /** Produces the text. */
  interface Body {
    void writeTo(Writer out) throws IOException;
  }

  /**
   * Writes to the file, or to standard output if it is null or "-". The body is cut short, quietly,
   * if a pipe is closed or standard output fails; {@link Main} reports the latter.
   */
  static void write(@Nullable Path file, Console console, Body body) {
    try {
      if (file == null || file.toString().equals("-")) {
        body.writeTo(new Stopping(console.out()));
      } else if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A pipe or device must not be replaced by a file.
        try (Writer out = Files.newBufferedWriter(file)) {
          body.writeTo(out);
        }
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file, body);
      }
    } catch (IOException e) {
      failed(file, console, e);
    } catch (UncheckedIOException e) {
      failed(file, console, Objects.requireNonNull(e.getCause()));
    }
  }

  private static void failed(@Nullable Path file, Console console, IOException e) {
    if (!e.equals(StandardOutput.failure(console.out())) && !StandardOutput.isClosedPipe(e)) {
      throw cannotWrite(
          file == null || file.toString().equals("-") ? "standard output" : file.toString(), e);
    }
  }

  private static UsageException cannotWrite(String target, IOException e) {
    return new UsageException(target + ": cannot write: " + reason(e));
  }

  /**
   * Writes transactions as a producer hands them over. Returns its result, unless it was cut short.
   */
  static <T> Optional<T> stream(
      @Nullable Path file, Console console, Function<Consumer<Draft>, T> producer) {
    List<T> result = new ArrayList<>();
    write(
        file,
        console,
        out ->
            result.add(
                producer.apply(
                    draft -> {
                      try {
                        out.append(JsonTrees.write(NativeWriter.tree(draft))).append('\n');
                      } catch (IOException e) {
                        throw new UncheckedIOException(e);
                      }
                    })));
    console.out().flush();
    return result.stream().findFirst();
  }

  /** Refuses to write over the history that is being read. */
  static void requireDistinct(@Nullable Path file, String input) {
    try {
      if (file != null
          && Files.exists(file)
          && Files.exists(Path.of(input))
          && Files.isSameFile(file, Path.of(input))) {
        throw new UsageException(file + ": this is the input; name another file to write");
      }
    } catch (IOException e) {
      throw cannotWrite(String.valueOf(file), e);
    }
  }

  /** Returns whether writing to one path would replace what was written to the other. */
  static boolean isOneFile(Path first, Path second) {
    try {
      if (first.toString().equals("-") || second.toString().equals("-")) {
        return false;
      }
      if (Files.exists(first) && Files.exists(second)) {
        return Files.isRegularFile(first) && Files.isSameFile(first, second);
      }
      return destination(first).equals(destination(second));
    } catch (IOException e) {
      // Writing will fail too, and say why.
      return first.equals(second);
    }
  }

  /** Follows links, also to a file that does not exist yet. */
  private static Path destination(Path file) throws IOException {
    Path place = file.toAbsolutePath();
    for (int links = 0; links < MOST_LINKS && Files.isSymbolicLink(place); links++) {
      place = place.resolveSibling(Files.readSymbolicLink(place));
    }
    Path folder = place.getParent();
    return folder == null ? place : folder.toRealPath().resolve(place.getFileName());
  }

  private static void replace(Path file, Body body) throws IOException {
    Path partial =
        file.resolveSibling(
            ".seriate-" + ProcessHandle.current().pid() + "-" + System.nanoTime() + ".part");
    partial.toFile().deleteOnExit();
    try {
      try (Writer out = Files.newBufferedWriter(partial, StandardOpenOption.CREATE_NEW)) {
        body.writeTo(out);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** Words an I/O failure without repeating the path. */
  private static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(
        e instanceof FileSystemException failure ? failure.getReason() : e.getMessage());
  }

  /**
   * Throws what a print writer hides, so that nothing more is produced for a reader who has left.
   */
  private static final class Stopping extends Writer {
    private final PrintWriter out;

    Stopping(PrintWriter out) {
      this.out = out;
    }

    @Override
    public void write(char[] text, int from, int length) throws IOException {
      out.write(text, from, length);
      check();
    }

    @Override
    public void flush() throws IOException {
      out.flush();
      check();
    }

    @Override
    public void close() throws IOException {
      flush();
    }

    private void check() throws IOException {
      IOException failure = StandardOutput.failure(out);
      if (failure != null) {
        throw failure;
      }
    }
  }
}
