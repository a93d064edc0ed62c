package dev.seriate.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.stream.Stream;

/** The files kept from each release, in a folder named for its commit. */
final class Releases {
  private Releases() {}

  /** Returns the files of all releases whose paths match a glob, such as "results/*.json". */
  static List<Path> files(String glob) throws IOException {
    Path root = Cli.file("cli/src/test/resources/released");
    PathMatcher matcher = root.getFileSystem().getPathMatcher("glob:*/" + glob);
    try (Stream<Path> paths = Files.walk(root)) {
      return paths.filter(path -> matcher.matches(root.relativize(path))).sorted().toList();
    }
  }
}
