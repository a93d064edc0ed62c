package dev.seriate.solver.internal.json;

import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Fault;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Reads;
import dev.seriate.kernel.internal.Rejected;
import dev.seriate.kernel.internal.Witness;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a saved order and its sources. What fails here throws {@link Rejected}. */
final class SavedWitness {
  private final String what;
  private final Recording history;
  private final Witness witness;

  SavedWitness(String what, List<?> ids, @Nullable Object sources, Recording history) {
    this.what = what;
    this.history = history;
    witness =
        new Witness(
            ids.stream().mapToInt(this::transaction).toArray(),
            sources(sources == null ? List.of() : Shapes.list(sources)));
  }

  private int transaction(@Nullable Object id) {
    int t = history.find(String.valueOf(id));
    if (t < 0) {
      throw new Rejected(what + " holds " + id + ", which is no transaction of the history");
    }
    return t;
  }

  private Int2IntMap sources(List<?> entries) {
    Int2IntMap sources = new Int2IntOpenHashMap();
    if (entries.isEmpty()) {
      return sources;
    }
    Reads reads = new Reads(history);
    for (Object entry : entries) {
      List<?> parts = Shapes.list(entry);
      if (parts.size() < 3 || parts.size() > 4 || !(parts.get(1) instanceof Long place)) {
        throw Shapes.expected("a source as [reader, place, writer]", entry);
      }
      int reader = transaction(parts.get(0));
      int read = history.scans().find(reader, place, Shapes.key(parts, 3));
      if (read < 0 || !reads.isExternal(read) || sources.containsKey(read)) {
        throw Shapes.expected("one source for an external read of a register", entry);
      }
      sources.put(read, parts.get(2) == null ? Fact.INITIAL : transaction(parts.get(2)));
    }
    return sources;
  }

  void check(Question question) {
    if (Kernel.confirm(history, question, witness) instanceof Fault fault) {
      throw new Rejected(
          what
              + (question.demandsSerialOrder()
                  ? " is not serial: "
                  : " does not show " + question.name() + ": ")
              + fault.message());
    }
  }
}
