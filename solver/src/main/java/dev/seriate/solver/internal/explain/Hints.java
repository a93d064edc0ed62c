package dev.seriate.solver.internal.explain;

import dev.seriate.history.Value;
import dev.seriate.history.internal.Defect;
import dev.seriate.history.internal.JsonTrees;
import dev.seriate.history.internal.NormalForm;
import dev.seriate.history.internal.Recording;
import dev.seriate.history.internal.format.Literals;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Signs that a violation is a mistake in the recording and not a bug in the database. */
final class Hints {
  private static final int MANY = 5;

  private Hints() {}

  static List<String> of(NormalForm form) {
    Recording history = form.history();
    Map<Value, Integer> unwritten = new LinkedHashMap<>();
    List<Defect> sourceless = new ArrayList<>();
    List<Defect> aborted = new ArrayList<>();
    for (Defect defect : form.defects()) {
      if (defect.kind() == Defect.Kind.ABORTED) {
        aborted.add(defect);
      } else if (defect.kind() == Defect.Kind.UNWRITTEN) {
        sourceless.add(defect);
        if (history.kind(defect.op()) == Recording.READ) {
          unwritten.merge(history.versions().value(defect.version()), 1, Integer::sum);
        }
      }
    }
    List<String> hints = new ArrayList<>();
    mistyped(history, sourceless).ifPresent(hints::add);
    Map.Entry<Value, Integer> commonest =
        unwritten.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .orElse(Map.entry(Value.NULL, 0));
    boolean oneValue = commonest.getValue() >= 2 && 2 * commonest.getValue() > sourceless.size();
    if (oneValue) {
      String value = Literals.spell(commonest.getKey());
      hints.add(
          commonest.getValue()
              + " reads returned "
              + value
              + ", which nobody wrote. If keys start with that value, pass --initial "
              + value
              + ".");
    }
    int unexplained = sourceless.size() - (oneValue ? commonest.getValue() : 0);
    if (unexplained >= MANY) {
      hints.add(
          unexplained
              + " reads have no writer. The recording looks incomplete: a session, or the loading of the data, may be missing.");
    }
    if (!aborted.isEmpty()) {
      hints.add(
          "If the client of "
              + Literals.spell(history.id(history.owner(aborted.get(0).otherOp())))
              + " saw a timeout or a lost connection, not a definite abort, its outcome should have been logged as unknown.");
    }
    return hints;
  }

  /** Looks for a write whose key and value are spelt as a sourceless read's, in another type. */
  private static Optional<String> mistyped(Recording history, List<Defect> sourceless) {
    Map<String, Integer> spelt = new HashMap<>();
    BitSet keys = new BitSet();
    for (Defect defect : sourceless.subList(0, Math.min(100, sourceless.size()))) {
      spelt.put(spelling(history, defect.version()), defect.version());
      keys.set(history.key(defect.op()));
    }
    for (int version = 0; !spelt.isEmpty() && version < history.versions().size(); version++) {
      Integer read =
          keys.get(history.versions().key(version)) ? spelt.get(spelling(history, version)) : null;
      if (read != null && read != version) {
        return Optional.of(
            "Key "
                + Literals.spell(history.keys().get(history.versions().key(version)))
                + " is read as "
                + JsonTrees.write(history.versions().value(read))
                + " but elsewhere holds "
                + JsonTrees.write(history.versions().value(version))
                + ". Values that differ in type (string or integer) or in spaces are different values.");
      }
    }
    return Optional.empty();
  }

  private static String spelling(Recording history, int version) {
    return history.versions().key(version)
        + " "
        + history.versions().value(version).toString().strip();
  }
}
