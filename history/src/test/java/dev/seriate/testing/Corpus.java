package dev.seriate.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.seriate.history.Level;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The recorded histories that live outside the repository, with their known verdicts. */
public final class Corpus {
  private Corpus() {}

  /** One line of {@code expected.tsv}. */
  public record Row(String name, int committed, List<String> verdicts) {
    public Path path() {
      return root().resolve(name);
    }

    /** Returns whether it is serializable, unless that is open or the file has no times. */
    public Optional<Boolean> expected(Level level) {
      String verdict = verdicts.get(List.of(Level.values()).indexOf(level));
      return verdict.equals("yes") || verdict.equals("no")
          ? Optional.of(verdict.equals("yes"))
          : Optional.empty();
    }

    @Override
    public String toString() {
      return name;
    }
  }

  /** Returns the corpus folder, or skips the calling test if there is none. */
  public static Path root() {
    Path root = Path.of(System.getProperty("seriate.corpus", "../../shared/corpus"));
    assumeTrue(
        Files.exists(root.resolve("expected.tsv")),
        "no corpus at " + root + "; set -Dseriate.corpus");
    return root;
  }

  /** Returns the rows, or skips the calling test. Call it from a test or test factory. */
  public static List<Row> rows() {
    try {
      return Files.readAllLines(root().resolve("expected.tsv")).stream()
          .skip(1)
          .map(line -> List.of(line.split("\t")))
          .map(cells -> new Row(cells.get(0), Integer.parseInt(cells.get(1)), cells.subList(2, 5)))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
