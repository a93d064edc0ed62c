package dev.seriate.cli;

import dev.seriate.history.internal.format.NativeWriter;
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
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes a command's product to standard output, or to a file whole or not at all. */
final class Output {
  private Output() {}

  /** Produces the text. */
  interface Body {
    void writeTo(Writer out) throws IOException;
  }

  /** Writes to the file, or to standard output if it is null or "-". */
  static void write(@Nullable Path file, Console console, Body body) {
    boolean standard = file == null || file.toString().equals("-");
    try {
      if (file == null || standard) {
        body.writeTo(console.out());
      } else if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A pipe or device must not be replaced by a file.
        try (Writer out = Files.newBufferedWriter(file)) {
          body.writeTo(out);
        }
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file, body);
      }
    } catch (IOException e) {
      throw cannotWrite(standard ? "standard output" : String.valueOf(file), e);
    } catch (UncheckedIOException e) {
      throw cannotWrite(
          standard ? "standard output" : String.valueOf(file),
          Objects.requireNonNull(e.getCause()));
    }
  }

  private static UsageException cannotWrite(String target, IOException e) {
    return new UsageException(target + ": cannot write: " + reason(e));
  }

  /** Writes transactions as a producer hands them over, and returns what it returns. */
  static <T> T stream(@Nullable Path file, Console console, Function<Consumer<Draft>, T> producer) {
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
                      // A print writer hides a closed pipe, which should end the run.
                      if (out instanceof PrintWriter printer && printer.checkError()) {
                        throw new UncheckedIOException(new IOException("it was closed"));
                      }
                    })));
    console.out().flush();
    return result.get(0);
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
}
