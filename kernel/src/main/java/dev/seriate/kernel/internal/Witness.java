package dev.seriate.kernel.internal;

import dev.seriate.history.internal.model.Recording;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntMaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What shows that a history has an isolation: a commit order, and a source for each read.
 *
 * @param order every committed transaction, and any unknown ones
 * @param sources by operation, for the reads of registers whose source is not the usual one, which
 *     is the latest before the reader that left the value; t0 is {@link Fact#INITIAL}
 */
public record Witness(int[] order, Int2IntMap sources) implements Evidence {
  /** Returns an order in which each read has its usual source. */
  public static Witness of(int[] order) {
    return new Witness(order, Int2IntMaps.EMPTY_MAP);
  }

  /**
   * Returns each source as results list it: the reader, the read's place in it, the source or null,
   * and in a scan the key.
   */
  public List<List<@Nullable Object>> listSources(Recording history) {
    List<List<@Nullable Object>> listed = new ArrayList<>();
    int[] reads = sources.keySet().toIntArray();
    Arrays.sort(reads);
    for (int read : reads) {
      int reader = history.owner(read);
      int source = sources.get(read);
      List<@Nullable Object> entry =
          new ArrayList<>(List.of(history.id(reader).toString(), history.scans().place(read)));
      entry.add(source == Fact.INITIAL ? null : history.id(source).toString());
      if (history.isScanned(read)) {
        entry.add(history.keys().get(history.key(read)));
      }
      listed.add(entry);
    }
    return listed;
  }
}
