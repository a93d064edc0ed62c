package dev.seriate.solver.internal.ask;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.Tuning;
import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Operation;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.core.Cores;
import dev.seriate.solver.internal.core.Effort;
import dev.seriate.solver.internal.core.Suspect;
import dev.seriate.solver.internal.explain.Explanation;
import dev.seriate.solver.internal.explain.Participants;
import dev.seriate.solver.internal.proof.Conflict;
import dev.seriate.solver.internal.proof.Part;
import dev.seriate.solver.internal.search.Search;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Counts violations by kind. It takes away the reads of each core that it finds and decides again,
 * so no violation is counted twice. Short stretches of the recording come first: most violations
 * are local, and a stretch is soon decided.
 */
public final class Census {
  /** The steps for each pass over the history: a few seconds. */
  private static final int CENSUS_STEPS = 1_500_000;

  /** So many neighbours in a recording hold most violations whole. */
  private static final int FIRST_STRETCH = 64;

  /** These reads break every isolation, and their name depends on nothing else. */
  private static final Set<Defect.Kind> IMPOSSIBLE =
      Set.of(
          Defect.Kind.UNWRITTEN,
          Defect.Kind.ABORTED,
          Defect.Kind.INTERMEDIATE,
          Defect.Kind.DUPLICATE_ELEMENT,
          Defect.Kind.STRAY_ROW,
          Defect.Kind.DUPLICATE_ROW);

  /** Each set of labels costs a core, and a harness may give every transaction its own label. */
  private static final int MOST_LABEL_SETS = 100;

  /** Each pass takes stretches so many times as long as the last. */
  private static final int GROWTH = 8;

  /** Shrinking and explaining a core costs about so many decisions of it, and one for each read. */
  private static final int DECISIONS_PER_CORE = 8;

  /** Closing and confirming only scan the whole history, at so many operations a step. */
  private static final int SCANNED_PER_STEP = 64;

  private static final Comparator<Explanation> SEVEREST_FIRST =
      Comparator.comparing((Explanation example) -> example.core().needs())
          .thenComparing(example -> example.core().breaks())
          .thenComparingInt(example -> example.core().history().size());

  private final Recording recorded;
  private final Question question;
  private final Budget budget;
  private final Map<String, Kind> kinds = new LinkedHashMap<>();

  /** The reads that are taken away. */
  private final BitSet taken = new BitSet();

  /**
   * The violations of one name: a lower bound on their number, and the best to show.
   *
   * @param byLabels the same for each set of labels that take part
   */
  public record Kind(int count, Explanation example, Map<List<String>, Group> byLabels) {
    Kind(int count, Explanation example) {
      this(count, example, Map.of());
    }
  }

  /** The violations in which the same labels take part. */
  public record Group(List<String> labels, int count, Explanation example) {
    private Group plus(Group other) {
      return new Group(labels, count + other.count, better(example, other.example));
    }
  }

  /**
   * Returns the groups of all kinds together, the largest first; none if no violation has a label.
   */
  public static List<Group> byLabels(List<Kind> kinds) {
    Map<List<String>, Group> groups = new LinkedHashMap<>();
    for (Kind kind : kinds) {
      kind.byLabels().forEach((labels, group) -> groups.merge(labels, group, Group::plus));
    }
    for (Kind kind : kinds) {
      // The main violation is found apart from the count.
      groups.computeIfAbsent(
          Participants.labels(kind.example()), labels -> new Group(labels, 1, kind.example()));
    }
    return groups.keySet().stream().allMatch(List::isEmpty)
        ? List.of()
        : groups.values().stream()
            .sorted(Comparator.comparingInt(group -> -group.count()))
            .toList();
  }

  private Census(Recording recorded, Question question, Budget budget) {
    this.recorded = recorded;
    this.question = question;
    this.budget = budget;
  }

  /** Returns the kinds found within the limits: that of a known violation, then the severest. */
  static List<Kind> of(Search search, Question question, Explanation known, Budget budget) {
    Census census = new Census(search.recorded(), question, budget);
    try {
      census.run(search.form());
    } catch (LimitReached | OutOfMemoryError e) {
      // The counts are lower bounds anyway.
    }
    Kind same = census.kinds.remove(known.anomaly().name());
    return Stream.concat(
            Stream.of(
                same == null ? new Kind(1, known) : new Kind(same.count(), known, same.byLabels())),
            census.kinds.values().stream()
                .sorted(Comparator.comparing(Kind::example, SEVEREST_FIRST)))
        .toList();
  }

  private void run(NormalForm original) {
    budget.report("looking for other kinds of anomaly");
    countImpossible(original, defect -> true);
    Recording history = StandIns.added(original.history());
    NormalForm form = original;
    if (history.size() > original.history().size()) {
      // The reads keep their numbers, and those that lacked only an appender are of use again.
      form = NormalForm.of(history);
      BitSet counted = (BitSet) taken.clone();
      taken.clear();
      original.defects().stream()
          .filter(defect -> defect.kind() == Defect.Kind.UNWRITTEN)
          .forEach(defect -> counted.clear(defect.op()));
      taken.or(counted);
      countImpossible(form, defect -> !counted.get(defect.op()));
    }
    Tuning tuning = budget.tuning();
    // Other defects would hide all else from the engines, so each is decided by itself.
    Effort effort = new Effort(tuning.of(CENSUS_STEPS));
    for (Defect defect : form.defects()) {
      if (!taken.get(defect.op()) && !effort.isSpent()) {
        Explanation example = explain(form, Conflict.of(defect, history), effort);
        if (example != null) {
          count(example, 1);
        }
      }
      taken.set(defect.op());
    }
    for (long length = tuning.of(FIRST_STRETCH); ; length *= GROWTH) {
      pass(form, (int) Math.min(length, history.size()), new Effort(tuning.of(CENSUS_STEPS)));
      if (length >= history.size()) {
        return;
      }
    }
  }

  private void countImpossible(NormalForm form, Predicate<Defect> wanted) {
    Map<Defect.Kind, List<Defect>> byKind = new EnumMap<>(Defect.Kind.class);
    for (Defect defect : form.defects()) {
      if (IMPOSSIBLE.contains(defect.kind()) && wanted.test(defect)) {
        byKind.computeIfAbsent(defect.kind(), kind -> new ArrayList<>()).add(defect);
        taken.set(defect.op());
      }
    }
    // A row that nobody removed has another name than a value that nobody wrote.
    List<List<Defect>> groups =
        byKind.values().stream()
            .flatMap(
                all ->
                    all.stream()
                        .collect(
                            Collectors.partitioningBy(
                                defect -> form.history().isMissed(defect.op())))
                        .values()
                        .stream())
            .filter(group -> !group.isEmpty())
            .toList();
    for (List<Defect> defects : groups) {
      // The first of several defects of a read speaks for it, so that no read is counted twice.
      Map<Integer, List<Optional<String>>> labelsOfRead = new HashMap<>();
      Map<List<Optional<String>>, List<Defect>> byLabels = new LinkedHashMap<>();
      for (Defect defect : defects) {
        List<Optional<String>> labels =
            labelsOfRead.computeIfAbsent(
                defect.op(), op -> List.of(label(form, op), label(form, defect.otherOp())));
        boolean room = byLabels.size() < MOST_LABEL_SETS || byLabels.containsKey(labels);
        byLabels.computeIfAbsent(room ? labels : List.of(), fresh -> new ArrayList<>()).add(defect);
      }
      byLabels.forEach(
          (labels, alike) -> {
            Conflict shortest = Conflict.ofDefects(form, alike, budget.tuning());
            Explanation example = explain(form, shortest, new Effort(0));
            int reads = (int) alike.stream().mapToInt(Defect::op).distinct().count();
            if (example != null) {
              count(example, reads, labels.isEmpty() ? 1 : reads);
            }
          });
    }
  }

  private static Optional<String> label(NormalForm form, int op) {
    return op < 0 ? Optional.empty() : form.history().transaction(form.history().owner(op)).label();
  }

  private void pass(NormalForm form, int length, Effort effort) {
    Recording history = form.history();
    for (int from = 0; from < history.size() && !effort.isSpent(); ) {
      budget.report("looking for other kinds of anomaly, " + kinds.size() + " found");
      int to = Math.min(history.size(), from + length);
      Conflict stretch = Conflict.empty();
      stretch.transactions().set(from, to);
      IntStream.range(history.firstOp(from), history.firstOp(to))
          .filter(op -> history.isRead(op) && !taken.get(op))
          .forEach(stretch.reads()::set);
      Explanation example = explain(form, stretch, effort);
      if (example != null) {
        count(example, 1);
      }
      if (example == null || !takeReads(history, example.core().history())) {
        if (example != null && length < history.size()) {
          // No read is to blame, so a longer stretch would count this again.
          count(example, -1);
        }
        from = to;
      }
    }
  }

  /** Returns a confirmed violation in a part of the history, if one is soon found. */
  private @Nullable Explanation explain(NormalForm form, Conflict part, Effort effort) {
    Recording history = Part.closing(form.history(), part).history();
    effort.spend(Effort.of(history) + form.history().opCount() / SCANNED_PER_STEP);
    Suspect found = Cores.quicklyIn(history, question, budget);
    if (found == null) {
      return null;
    }
    Recording suspect = found.history();
    long reads = IntStream.range(0, suspect.opCount()).filter(suspect::isRead).count();
    effort.spend((DECISIONS_PER_CORE + reads) * Effort.of(suspect));
    return Explanation.of(form, Cores.shrunk(recorded, question, found, budget.quiet()));
  }

  private void count(Explanation example, int more) {
    count(example, more, more);
  }

  /** Counts violations of an example's kind, of which some are known to have its labels. */
  private void count(Explanation example, int more, int alike) {
    Kind kind =
        kinds.merge(
            example.anomaly().name(),
            new Kind(more, example, new LinkedHashMap<>()),
            (old, added) ->
                new Kind(old.count() + more, better(old.example(), example), old.byLabels()));
    List<String> labels = Participants.labels(example);
    kind.byLabels().merge(labels, new Group(labels, alike, example), Group::plus);
    kind.byLabels().computeIfPresent(labels, (same, group) -> group.count() == 0 ? null : group);
  }

  private static Explanation better(Explanation old, Explanation found) {
    return SEVEREST_FIRST.compare(found, old) < 0 ? found : old;
  }

  /** Takes away a core's reads, and returns whether it had any. */
  private boolean takeReads(Recording history, Recording core) {
    int before = taken.cardinality();
    for (int read : IntStream.range(0, core.opCount()).filter(core::isRead).toArray()) {
      int t = history.find(core.id(core.owner(read)).toString());
      Operation operation = core.operation(read);
      IntStream.range(history.firstOp(t), history.firstOp(t + 1))
          .filter(op -> history.isRead(op) && history.operation(op).equals(operation))
          .forEach(taken::set);
    }
    return taken.cardinality() > before;
  }
}
