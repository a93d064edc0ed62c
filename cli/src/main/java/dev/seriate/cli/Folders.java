package dev.seriate.cli;

import dev.seriate.history.internal.format.detect.Loader;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Tells a folder that is one history from a folder of histories. */
final class Folders {
  private static final Pattern HISTORY =
      Pattern.compile("(?i).*\\.(jsonl|json|txt|edn|bincode|hist)(\\.gz)?");

  private static final Pattern TABLE = Pattern.compile("(?i).*\\.[ct]sv(\\.gz)?");

  private Folders() {}

  /**
   * Returns the histories in a folder of them, by name, or else the path itself.
   *
   * @param anyName whether a file counts whatever its name ends in
   */
  static List<String> histories(String path, boolean anyName, Console console) {
    File folder = new File(path);
    if (path.equals("-") || !folder.isDirectory() || isOneHistory(folder)) {
      return List.of(path);
    }
    List<String> histories = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (File entry : entries(folder)) {
      boolean counts =
          entry.isDirectory()
              ? isOneHistory(entry)
              : anyName
                  || HISTORY.matcher(entry.getName()).matches()
                  || (TABLE.matcher(entry.getName()).matches() && Loader.isTable(entry.toPath()));
      (counts ? histories : others).add(counts ? entry.getPath() : entry.getName());
    }
    if (histories.isEmpty()) {
      // The reader says what it expects of a folder.
      return List.of(path);
    } else if (!others.isEmpty()) {
      console.warn(
          path
              + ": left out "
              + others.get(0)
              + (others.size() > 1 ? " and " + (others.size() - 1) + " more" : "")
              + ", not named like a history");
    }
    return histories;
  }

  private static boolean isOneHistory(File folder) {
    return new File(folder, "latest/history.edn").isFile()
        || entries(folder).stream().anyMatch(entry -> Loader.marksHistory(entry.toPath()));
  }

  private static List<File> entries(File folder) {
    File[] entries = folder.listFiles(entry -> !entry.getName().startsWith("."));
    return entries == null ? List.of() : Arrays.stream(entries).sorted().toList();
  }
}
