package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Limits;
import dev.seriate.history.internal.format.Reading;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The transactions of a pasted piece: {@code T1 = {...}}, {@code T1: [...]}, or Elle's :anomalies.
 */
final class JepsenExcerpt {
  /** A label such as T1 or Txn 2 before micro-operations. */
  private static final String LABELLED =
      "(?:\\b(?<t>T\\d{1,9}+'?+)|^[\\h>*-]*+(?<label>(?:txn?|transaction)[\\h_-]?+\\w{1,9}+|[a-z]\\d{0,9}+))"
          + "[\\h*]*+[:=][\\s*]*+`?+(?=\\[\\s*+\\[\\s*+:)";

  private static final String NAMED =
      "\\bT\\d{1,9}+\\h*+[=:]\\s*+`?+(?=(?:#[\\w./-]++\\s*+)?+\\{)|" + LABELLED;

  /** In a result, operations have no names, and only their types tell them from other maps. */
  private static final String TYPED = "|(?<type>:type[\\s,]++:(?:invoke|ok|fail|info)(?![\\w-]))";

  private static final Pattern RESULT = Pattern.compile("(?i)^[\\h>`{]*+:anomalies\\h*+(?:$|\\{)");
  private static final Pattern STARTS =
      Pattern.compile(
          "(?i)\\bT\\d{1,9}+\\h*+(?:=\\h*+`?+(?:$|[#{])|:\\h*+`?+(?:#[\\w./-]++)?+\\{\\h*+:)|"
              + LABELLED);
  private static final Pattern QUOTED = Pattern.compile("^[\\h>]*+");

  private final Reading reading;
  private final JepsenValues values;
  private final StringBuilder text = new StringBuilder();
  private long firstLine;
  private boolean isResult;

  /** The transactions that are only a label and micro-operations, and what they do. */
  private final Map<String, JepsenOp> labelled = new LinkedHashMap<>();

  private final Set<Value> contents = new HashSet<>();

  JepsenExcerpt(Reading reading) {
    this.reading = reading;
    values = new JepsenValues(reading);
  }

  static boolean startsOn(String line) {
    return STARTS.matcher(line).find();
  }

  static boolean startsResult(String line) {
    return RESULT.matcher(line).lookingAt();
  }

  boolean isEmpty() {
    return firstLine == 0;
  }

  /** Keeps every line from the first transaction on, and returns whether this is one of them. */
  boolean offer(String line, long number) {
    isResult |= startsResult(line);
    if (isEmpty() && !isResult && !startsOn(line)) {
      return false;
    }
    firstLine = isEmpty() ? number : firstLine;
    if (text.length() + line.length() > Limits.RECORD_CHARS) {
      throw reading.error(
          firstLine,
          "expected an explanation of at most "
              + Limits.RECORD_CHARS
              + " characters, which is the limit");
    }
    text.append(QUOTED.matcher(line).replaceFirst("")).append('\n');
    return true;
  }

  /** Hands on the transactions, and reports the other lines that seem to hold operations. */
  void read(JepsenPairing pairing, LongConsumer onSkipped) throws IOException {
    // A result repeats micro-operations under :mop and the like.
    List<JepsenOp> ops = parse(text.toString(), isResult ? line -> {} : onSkipped);
    if (isResult && ops.isEmpty() && labelled.isEmpty()) {
      throw reading.error(
          firstLine,
          "expected whole operations among these anomalies, as under :op or :cycle, found none; check the run's history.edn");
    }
    // Elle lists a cycle in the order of its edges, so sort by :index or :time.
    boolean indexed = ops.stream().allMatch(op -> op.index() >= 0);
    boolean timed = ops.stream().allMatch(op -> op.time() >= 0);
    ops.sort(Comparator.comparingLong(op -> indexed ? op.index() : timed ? op.time() : 0));
    if (isResult) {
      dropLoneInvocations(ops, indexed);
    }
    int whole = ops.size();
    ops.addAll(labelled.values());
    new ShortenedLists(values, reading).complete(ops);
    for (JepsenOp op : ops.subList(0, whole)) {
      if (!indexed && !timed) {
        op.fields().remove("process");
      }
      pairing.accept(op.fields(), op.line());
    }
    int next = whole;
    for (String label : labelled.keySet()) {
      pairing.transactions().addLabelled(label, ops.get(next++));
    }
    ops.removeIf(op -> isResult && is(op, "invoke"));
    int unseen = new MissingWriters(values, pairing.transactions()).supply(ops);
    reading.warn(
        firstLine,
        "this is an excerpt from an explanation of Elle's, whose reads may lack their writers"
            + (unseen == 0
                ? ""
                : " (values that none here writes: "
                    + unseen
                    + ", each put down to a transaction named unseen-N)")
            + "; a pass says nothing of the run, so check its history.edn");
  }

  private List<JepsenOp> parse(String all, LongConsumer onSkipped) throws IOException {
    Map<Object, JepsenOp> ops = new LinkedHashMap<>();
    Matcher named = Pattern.compile("(?im)" + NAMED + (isResult ? TYPED : "")).matcher(all);
    long line = firstLine;
    int at = 0;
    while (named.find(at)) {
      int start =
          isResult && named.group("type") != null
              ? mapAround(all, at, named.start(), line)
              : named.end();
      line = passOver(all.substring(at, start), line, onSkipped);
      EdnParser parser = new EdnParser(all, start, line, reading);
      String label = named.group("t") != null ? named.group("t") : named.group("label");
      try {
        Object form = parser.next(-1, 1);
        Map<String, @Nullable Object> fields =
            label == null ? JepsenFields.ofEdn(form, reading, line) : new LinkedHashMap<>();
        if (label != null) {
          fields.putAll(Map.of("type", "ok", "f", "txn"));
          fields.put("value", form);
        }
        JepsenOp op = ShortenedLists.marked(new JepsenOp(fields, line, 0));
        if (label == null) {
          add(op, ops);
        } else {
          addLabelled(label, op);
        }
      } catch (EOFException e) {
        reading.truncated(line);
      }
      line = parser.line();
      at = Math.max(parser.offset(), named.end());
    }
    passOver(all.substring(at), line, onSkipped);
    return new ArrayList<>(ops.values());
  }

  /** Returns where the map opens that holds a place. A pasted result need not be balanced. */
  private int mapAround(String all, int from, int place, long line) {
    for (int i = place, depth = 0; i >= from; i--) {
      depth += all.charAt(i) == '}' ? 1 : all.charAt(i) == '{' ? -1 : 0;
      if (depth < 0) {
        return i;
      }
    }
    throw reading.error(
        passOver(all.substring(from, place), line, skipped -> {}),
        "expected the whole map of this operation, from its { on");
  }

  /** Each cycle counts from T1 again, and may repeat a transaction of another. */
  private void addLabelled(String label, JepsenOp op) {
    boolean isNew = contents.add(values.of(op.value(), op.line()));
    if (labelled.putIfAbsent(label, op) != null
        && isNew
        && labelled.putIfAbsent(label + "@" + op.line(), op) != null) {
      throw reading.error(
          op.line(), "expected each label once on a line, found " + label + " again");
    }
  }

  private static boolean is(JepsenOp op, String type) {
    return JepsenOp.word(op.fields().get("type")).equals(type);
  }

  /**
   * Keeps an invocation, which a step of real time shows, only if an :ok of its process is next. If
   * that is of a later transaction, its start is too early, which only loosens real time.
   */
  private static void dropLoneInvocations(List<JepsenOp> ops, boolean indexed) {
    Set<Object> completing = new HashSet<>();
    for (int i = ops.size() - 1; i >= 0; i--) {
      Object process = ops.get(i).process();
      boolean completed = completing.remove(process);
      if (is(ops.get(i), "ok") && process != null && indexed) {
        completing.add(process);
      } else if (is(ops.get(i), "invoke") && !completed) {
        ops.remove(i);
      }
    }
  }

  /** Returns the line on which some prose ends. */
  private static long passOver(String prose, long first, LongConsumer onSkipped) {
    long line = first - 1;
    for (String text : prose.split("\n", -1)) {
      line++;
      if (JepsenLine.holdsMicroOp(text)) {
        onSkipped.accept(line);
      }
    }
    return line;
  }

  /** Several cycles may name one transaction. */
  private void add(JepsenOp op, Map<Object, JepsenOp> ops) {
    Value content =
        values.of(Arrays.asList(op.fields().get("process"), op.time(), op.value()), op.line());
    JepsenOp same = ops.putIfAbsent(op.index() >= 0 ? op.index() : content, op);
    if (same != null
        && !values.of(same.value(), same.line()).equals(values.of(op.value(), op.line()))) {
      throw reading.error(
          op.line(),
          "expected :index "
              + op.index()
              + " to be the transaction that it is on line "
              + same.line()
              + "; put the explanations of each run in a file of their own");
    }
  }
}
