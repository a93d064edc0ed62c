package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.history.internal.model.Versions;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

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
              + ", which nobody wrote. If keys start with that value, "
              + Remedy.INITIAL_VALUE.text(value)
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
              + Literals.mention(history.id(history.owner(aborted.get(0).otherOp())))
              + " saw a timeout or a lost connection, not a definite abort, its outcome should have been logged as unknown.");
    }
    return hints;
  }

  /** Looks for another key and value that are spelt nearly as a sourceless read's. */
  private static Optional<String> mistyped(Recording history, List<Defect> sourceless) {
    Versions versions = history.versions();
    Map<List<String>, Integer> reads = new HashMap<>();
    Set<String> keys = new HashSet<>();
    for (Defect defect : sourceless.subList(0, Math.min(100, sourceless.size()))) {
      String key = loosely(history.keys().get(history.key(defect.op())));
      reads.put(List.of(key, loosely(versions.value(defect.version()))), defect.version());
      keys.add(key);
    }
    BitSet alike = new BitSet();
    for (int key = 0; !keys.isEmpty() && key < history.keys().size(); key++) {
      alike.set(key, keys.contains(loosely(history.keys().get(key))));
    }
    for (int version = 0; !keys.isEmpty() && version < versions.size(); version++) {
      int key = versions.key(version);
      Integer read =
          alike.get(key)
              ? reads.get(
                  List.of(loosely(history.keys().get(key)), loosely(versions.value(version))))
              : null;
      if (read != null && read != version) {
        return Optional.of(
            "One read has "
                + exactly(history, read)
                + ", and elsewhere stands "
                + exactly(history, version)
                + ". A string and an integer differ, as do strings in letter case or spaces.");
      }
    }
    return Optional.empty();
  }

  private static String loosely(Value value) {
    return Normalizer.normalize(value.toString(), Normalizer.Form.NFKC)
        .strip()
        .toLowerCase(Locale.ROOT)
        .replaceAll("\\.0?$", "");
  }

  private static String exactly(Recording history, int version) {
    return Literals.printable(
        JsonTrees.write(history.keys().get(history.versions().key(version)))
            + " = "
            + JsonTrees.write(history.versions().value(version)));
  }
}
