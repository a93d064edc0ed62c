package dev.seriate.history.internal.format.detect;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A folder of Jepsen's store that has no history.edn. */
final class JepsenStore {
  /** The last two are no histories. They are listed so that the user gets their own error. */
  private static final List<String> BEST_FIRST =
      List.of(
          "history.txt",
          "history.txt.gz",
          "jepsen.log",
          "jepsen.log.gz",
          "latest/history.txt",
          "latest/jepsen.log",
          "results.edn",
          "test.jepsen");

  private JepsenStore() {}

  /** Returns whether only Jepsen would give a file this name. */
  static boolean marks(String name) {
    return name.equals("jepsen.log") || name.equals("test.jepsen");
  }

  /** Returns the file that best stands for the run, or null. */
  static @Nullable Path find(Path folder) {
    for (String name : BEST_FIRST) {
      if (Files.isRegularFile(folder.resolve(name))) {
        return folder.resolve(name);
      }
    }
    return null;
  }
}
