package dev.seriate.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Another checker.
 *
 * @param template its command, in which names in braces are filled in
 */
record Peer(String template) {
  static final int LIMIT = 240;

  static @Nullable Peer of(@Nullable String template) {
    return template == null ? null : new Peer(template);
  }

  Job job(String expected, Map<String, Object> names) {
    List<String> command = new ArrayList<>();
    for (String word : template.strip().split("\\s+", -1)) {
      String filled = word;
      for (Map.Entry<String, Object> name : names.entrySet()) {
        filled = filled.replace("{" + name.getKey() + "}", name.getValue().toString());
      }
      command.add(filled);
    }
    return new Job(command, "", LIMIT, expected);
  }
}
