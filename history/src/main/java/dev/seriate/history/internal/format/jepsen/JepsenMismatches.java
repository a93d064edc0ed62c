package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.Recording;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Compares each completion with its invocation. Where they differ, it decides which writes the
 * transaction may have made, and warns.
 */
final class JepsenMismatches {
  private final Reading reading;

  /** Not the history's instance: that one gives out spellings in the order of first use. */
  private final JepsenValues values;

  private long differences;
  private long firstLine;
  private long firstInvocationLine;
  private boolean anySplit;

  /**
   * What a transaction that did not succeed tried.
   *
   * @param omittedWrites writes that it may or may not have made along with the content, or null
   */
  record Attempt(JepsenOp content, @Nullable JepsenOp omittedWrites) {}

  JepsenMismatches(Reading reading) {
    this.reading = reading;
    values = new JepsenValues(reading);
  }

  /** Returns what an invocation and its completion share: all but the values read. */
  List<Object> shape(JepsenOp op) {
    return shapes(op, Objects.requireNonNullElse(op.microOps(), List.of()));
  }

  private List<Object> shapes(JepsenOp op, List<?> microOps) {
    List<Object> shapes = new ArrayList<>();
    for (Object microOp : microOps) {
      byte kind = JepsenOp.kind(microOp);
      shapes.add(
          kind >= 0 && microOp instanceof List<?> parts
              ? List.of(
                  kind,
                  values.of(op.outerKey(), op.line()),
                  values.of(
                      parts.subList(
                          1,
                          JepsenOp.observes(kind) || JepsenOp.isDelete(parts) ? 2 : parts.size()),
                      op.line()))
              : String.valueOf(microOp));
    }
    return shapes;
  }

  boolean agree(JepsenOp invocation, JepsenOp completion) {
    long[] asked = invocation.packed();
    long[] done = completion.packed();
    if (asked != null && done != null && invocation.isTransaction() && completion.isTransaction()) {
      return PackedOp.agree(asked, done);
    } else if (speltAlike(invocation, completion)) {
      return true;
    } else if (invocation.isInit()) {
      return new HashSet<>(shape(invocation)).equals(new HashSet<>(shape(completion)));
    }
    return shape(invocation).equals(shape(completion));
  }

  /** A quick test for the usual case, which compares the parsed forms as they are. */
  private static boolean speltAlike(JepsenOp invocation, JepsenOp completion) {
    List<?> asked = invocation.microOps();
    List<?> done = completion.microOps();
    if (asked == null
        || done == null
        || asked.size() != done.size()
        || !Objects.equals(invocation.outerKey(), completion.outerKey())) {
      return false;
    }
    for (int i = 0; i < asked.size(); i++) {
      if (!(asked.get(i) instanceof List<?> a && done.get(i) instanceof List<?> b)
          || a.size() < 2
          || b.size() < 2
          || !Objects.equals(a.get(0), b.get(0))
          || !Objects.equals(a.get(1), b.get(1))
          || !(JepsenOp.observes(JepsenOp.kind(a)) || a.equals(b))) {
        return false;
      }
    }
    return true;
  }

  /** Notes a committed transaction that did something other than it set out to. */
  void compare(JepsenOp invocation, JepsenOp completion) {
    if (!agree(invocation, completion)) {
      note(invocation, completion);
    }
  }

  /**
   * Decides what an :info or a :fail tried. Its value may be nil, an error or a part of what was
   * tried.
   */
  Attempt attempt(JepsenOp invocation, JepsenOp completion, Status status) {
    if (!completion.isTransaction() || agree(invocation, completion)) {
      return new Attempt(invocation, null);
    }
    List<?> reported = Objects.requireNonNull(completion.microOps());
    List<Object> done = writes(completion);
    List<Object> asked = writes(invocation);
    List<Object> doneShapes = shapes(completion, done);
    List<Object> askedShapes = shapes(invocation, asked);
    if (reported.stream().anyMatch(microOp -> JepsenOp.kind(microOp) >= 0)) {
      note(invocation, completion);
    }
    if (done.isEmpty() || doneShapes.equals(askedShapes)) {
      return new Attempt(invocation, null);
    }
    Set<Object> known = new HashSet<>(doneShapes);
    List<Object> omitted = new ArrayList<>();
    for (int i = 0; i < asked.size(); i++) {
      if (!known.contains(askedShapes.get(i))) {
        omitted.add(asked.get(i));
      }
    }
    boolean isPart = asked.size() - omitted.size() == done.size();
    if (omitted.isEmpty()) {
      return new Attempt(completion.doing(done), null);
    } else if (isPart
        && (status == Status.ABORTED || interleaves(askedShapes, doneShapes, known))) {
      return new Attempt(invocation, null);
    }
    // The omitted writes become a transaction of their own. Merged with the reported ones, they
    // could overwrite them, or be taken to have happened whenever those did.
    anySplit = true;
    return new Attempt(completion.doing(done), invocation.doing(omitted));
  }

  /** Returns whether some omitted write precedes a reported one, and some shares a key with one. */
  private static boolean interleaves(List<Object> asked, List<Object> done, Set<Object> known) {
    Set<Value> doneKeys = new HashSet<>();
    done.forEach(shape -> doneKeys.add(key(shape)));
    return !asked.subList(0, done.size()).equals(done)
        && asked.stream()
            .anyMatch(shape -> !known.contains(shape) && doneKeys.contains(key(shape)));
  }

  private static Value key(Object shape) {
    return ((Value.Items) Objects.requireNonNull(((List<?>) shape).get(2))).elements().get(0);
  }

  /** Returns the well-formed writes, appends and deletes. */
  private static List<Object> writes(JepsenOp op) {
    List<Object> writes = new ArrayList<>();
    for (Object microOp : Objects.requireNonNull(op.microOps())) {
      byte kind = JepsenOp.kind(microOp);
      if (kind >= 0
          && !JepsenOp.observes(kind)
          && microOp instanceof List<?> parts
          && (kind == PendingOps.DELETE ? JepsenOp.isDelete(parts) : parts.size() == 3)
          && !(kind == Recording.APPEND && parts.get(2) == null)) {
        writes.add(parts);
      }
    }
    return writes;
  }

  private void note(JepsenOp invocation, JepsenOp completion) {
    if (differences++ == 0) {
      firstLine = completion.line();
      firstInvocationLine = invocation.line();
    }
  }

  void warn() {
    if (differences > 0) {
      reading.warn(
          firstLine,
          "this completion and its invocation on line "
              + firstInvocationLine
              + " disagree on what the transaction does"
              + (differences > 1 ? " (" + differences + " such pairs in all)" : "")
              + "; the completion is taken, though an :info or :fail may also have made the writes that it omits"
              + (anySplit ? ", which count as a transaction of their own" : ""));
    }
  }
}
