package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Remedy;
import dev.seriate.history.internal.model.Versions;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Signs that a violation is a mistake in the recording and not a bug in the database. */
final class Hints {
  private static final int MANY = 5;

  /** The most defects that are examined where each takes a pass over a list or over the history. */
  private static final int SAMPLE = 100;

  private static final int FEW = 5;

  /**
   * Values that stores so often start with that a single unexplained read of one suggests an
   * undeclared initial value.
   */
  private static final Set<String> ZEROS = Set.of("0", "0.0", "", "false");

  private Hints() {}

  static List<String> of(NormalForm form) {
    Recording history = form.history();
    List<Defect> sourceless = defects(form, Defect.Kind.UNWRITTEN);
    List<String> hints = new ArrayList<>();
    mistyped(history, sourceless.stream().filter(defect -> !history.isMissed(defect.op())).toList())
        .ifPresent(hints::add);
    List<Defect> initial = likelyInitial(form, sourceless);
    if (!initial.isEmpty()) {
      String value = Literals.spell(history.versions().value(initial.get(0).version()));
      hints.add(
          (initial.size() == 1 ? "One read" : initial.size() + " reads")
              + " returned "
              + value
              + ", which nobody wrote. If keys start with that value, "
              + Remedy.INITIAL_VALUE.text(value)
              + ".");
    }
    if (initial.isEmpty()) {
      earlyRead(form).ifPresent(hints::add);
    }
    int unexplained = sourceless.size() - initial.size();
    if (hints.isEmpty() && startsLate(form, sourceless)) {
      hints.add(
          "Lists start with elements that nobody appended. The file may be an excerpt of a longer run, or the data may be left from an earlier one.");
    } else if (unexplained >= MANY) {
      hints.add(
          unexplained
              + " reads have no writer. The recording looks incomplete: it may be an excerpt, or a session or the loading of the data may be missing.");
    }
    aborted(history, defects(form, Defect.Kind.ABORTED)).ifPresent(hints::add);
    return hints;
  }

  private static List<Defect> defects(NormalForm form, Defect.Kind kind) {
    return form.defects().stream().filter(defect -> defect.kind() == kind).toList();
  }

  /** Returns the reads of one unwritten value, if declaring it as the initial one would fit. */
  private static List<Defect> likelyInitial(NormalForm form, List<Defect> sourceless) {
    Recording history = form.history();
    Versions versions = history.versions();
    Map<Value, List<Defect>> byValue = new LinkedHashMap<>();
    for (Defect defect : sourceless) {
      if (history.kind(defect.op()) == Recording.READ
          && startsAsNull(history, history.key(defect.op()))) {
        byValue
            .computeIfAbsent(versions.value(defect.version()), unused -> new ArrayList<>())
            .add(defect);
      }
    }
    List<Defect> reads =
        byValue.values().stream().max(Comparator.comparingInt(List::size)).orElse(List.of());
    boolean likely =
        2 * reads.size() > sourceless.size()
            && (reads.size() > 1
                || ZEROS.contains(versions.value(reads.get(0).version()).toString()));
    // A key that is seen to start as null does not start with that value.
    return likely && readFromTheStart(form).noneMatch(key -> startsAsNull(history, key))
        ? reads
        : List.of();
  }

  /** Looks for a start value that does not show as unwritten, since it is also written later. */
  private static Optional<String> earlyRead(NormalForm form) {
    Recording history = form.history();
    if (readFromTheStart(form).anyMatch(key -> startsAsNull(history, key))) {
      return Optional.empty();
    }
    int[] ofVersion = new int[history.versions().size()];
    int[] ofKey = new int[history.keys().size()];
    Arrays.fill(ofVersion, -1);
    Arrays.fill(ofKey, -1);
    for (int t = 0; t < history.size(); t++) {
      for (int op = history.firstOp(t); op < history.firstOp(t + 1); op++) {
        if (!history.isRead(op) && history.status(t) != Status.ABORTED) {
          keepFirst(history, ofVersion, history.value(op), op, t);
          keepFirst(history, ofKey, history.key(op), op, t);
        }
      }
    }
    for (int op = 0; op < history.opCount(); op++) {
      if (history.kind(op) != Recording.READ
          || history.isMissed(op)
          || !startsAsNull(history, history.key(op))
          || ofVersion[history.value(op)] < 0) {
        continue;
      }
      Value value = history.versions().value(history.value(op));
      int write =
          ZEROS.contains(value.toString()) ? ofVersion[history.value(op)] : ofKey[history.key(op)];
      if (!value.equals(Value.NULL)
          && comesFirst(history, op, write, ZEROS.contains(value.toString()))) {
        String spelt = Literals.spell(value);
        return Optional.of(
            Literals.mention(history.id(history.owner(op)))
                + " read "
                + spelt
                + " before anybody wrote it. If keys start with that value, "
                + Remedy.INITIAL_VALUE.text(spelt)
                + ".");
      }
    }
    return Optional.empty();
  }

  /** Keeps the write whose transaction starts first; without times, the first of the file. */
  private static void keepFirst(Recording history, int[] writes, int at, int op, int t) {
    if (writes[at] < 0
        || (history.hasTimes() && history.start(t) < history.start(history.owner(writes[at])))) {
      writes[at] = op;
    }
  }

  /** Without times, only the order of the file tells, which is too little for an unusual value. */
  private static boolean comesFirst(Recording history, int read, int write, boolean usual) {
    int reader = history.owner(read);
    int writer = history.owner(write);
    return history.status(reader) == Status.COMMITTED
        && ((history.hasTimes() && reader != writer)
            ? ranBefore(history, reader, writer)
            : read < write && (usual || ranBefore(history, reader, writer)));
  }

  private static boolean startsAsNull(Recording history, int key) {
    return !history.isList(key) && history.initialValue(key).equals(Value.NULL);
  }

  /** Returns the keys of the reads that only the initial state can have served. */
  private static IntStream readFromTheStart(NormalForm form) {
    return IntStream.range(0, form.readCount())
        .filter(read -> !isMissByValue(form.history(), form.readOp(read)))
        .filter(read -> form.readsInitialValue(read) && !form.isRepeated(form.readVersion(read)))
        .map(form::readKey);
  }

  private static boolean isMissByValue(Recording history, int read) {
    return history.isMissed(read) && history.scans().of(read).asked().asksOfValues();
  }

  /** Returns whether most unwritten reads are of lists that were begun before the recording was. */
  private static boolean startsLate(NormalForm form, List<Defect> sourceless) {
    if (sourceless.isEmpty()) {
      return false;
    }
    Recording history = form.history();
    BitSet seenEmpty = new BitSet();
    readFromTheStart(form).forEach(seenEmpty::set);
    BitSet appended = new BitSet();
    IntStream.range(0, history.opCount())
        .filter(op -> history.kind(op) == Recording.APPEND)
        .forEach(op -> appended.set(history.value(op)));
    List<Defect> sample = sourceless.subList(0, Math.min(SAMPLE, sourceless.size()));
    long late =
        sample.stream()
            .map(Defect::op)
            .filter(
                op -> history.kind(op) == Recording.READ_LIST && !seenEmpty.get(history.key(op)))
            .map(op -> history.lists().elements(history.value(op)))
            .filter(list -> list.length > 0 && !appended.get(list[0]))
            .count();
    return 2 * late > sample.size();
  }

  /**
   * A write that began after it was read did not take effect unnoticed: the value was there before.
   */
  private static Optional<String> aborted(Recording history, List<Defect> aborted) {
    if (aborted.isEmpty()) {
      return Optional.empty();
    }
    for (Defect defect : aborted.subList(0, Math.min(FEW, aborted.size()))) {
      int reader = history.owner(defect.op());
      if (IntStream.range(0, history.opCount())
          .filter(
              op ->
                  !history.isRead(op)
                      && history.key(op) == history.key(defect.op())
                      && history.absences().serves(history.value(op), defect.version()))
          .allMatch(op -> ranBefore(history, reader, history.owner(op)))) {
        return Optional.of(
            Literals.mention(history.id(reader))
                + " ended before "
                + writer(history, defect)
                + " began, so what it read was there already. Look for leftover data from an earlier run.");
      }
    }
    return Optional.of(
        "If the client of "
            + writer(history, aborted.get(0))
            + " saw a timeout or a lost connection, not a definite abort, its outcome should have been logged as unknown.");
  }

  private static boolean ranBefore(Recording history, int a, int b) {
    return history.end(a) < history.start(b)
        || (!history.hasTimes()
            && history.session(a) >= 0
            && history.session(a) == history.session(b)
            && a < b);
  }

  private static String writer(Recording history, Defect defect) {
    return Literals.mention(history.id(history.owner(defect.otherOp())));
  }

  /** Looks for another key and value that are spelt nearly as a sourceless read's. */
  private static Optional<String> mistyped(Recording history, List<Defect> sourceless) {
    Versions versions = history.versions();
    Map<List<String>, Integer> reads = new HashMap<>();
    Set<String> keys = new HashSet<>();
    for (Defect defect : sourceless.subList(0, Math.min(SAMPLE, sourceless.size()))) {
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
          alike.get(key) && !history.absences().contains(version)
              ? reads.get(
                  List.of(loosely(history.keys().get(key)), loosely(versions.value(version))))
              : null;
      if (read != null && read != version) {
        return Optional.of(
            "One read has "
                + exactly(history, read)
                + ", and elsewhere stands "
                + exactly(history, version)
                + ". A string differs from a number or a boolean, and strings differ in letter case or spaces.");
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
