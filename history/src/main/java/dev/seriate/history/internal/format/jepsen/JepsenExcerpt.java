package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Limits;
import dev.seriate.history.internal.format.Reading;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The transactions that an explanation of Elle's names, as in {@code T1 = {...}}. */
final class JepsenExcerpt {
  private static final Pattern NAMED =
      Pattern.compile("(?i)\\bT\\d{1,9}+\\h*+=\\s*+`?+(?=(?:#[\\w./-]++\\s*+)?+\\{)");
  private static final Pattern STARTS =
      Pattern.compile("(?i)\\bT\\d{1,9}+\\h*+=\\h*+`?+(?:$|[#{])");
  private static final Pattern QUOTED = Pattern.compile("^[\\h>]*+");

  private final Reading reading;
  private final JepsenValues values;
  private final StringBuilder text = new StringBuilder();
  private long firstLine;

  JepsenExcerpt(Reading reading) {
    this.reading = reading;
    values = new JepsenValues(reading);
  }

  static boolean startsOn(String line) {
    return STARTS.matcher(line).find();
  }

  boolean isEmpty() {
    return firstLine == 0;
  }

  /** Keeps every line from the first transaction on, and returns whether this is one of them. */
  boolean offer(String line, long number) {
    if (isEmpty() && !startsOn(line)) {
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
    List<JepsenOp> ops = parse(text.toString(), onSkipped);
    // Elle lists a cycle in the order of its edges, so sort by :index or :time.
    boolean indexed = ops.stream().allMatch(op -> op.index() >= 0);
    boolean timed = ops.stream().allMatch(op -> op.time() >= 0);
    ops.sort(Comparator.comparingLong(op -> indexed ? op.index() : timed ? op.time() : 0));
    for (JepsenOp op : ops) {
      if (!indexed && !timed) {
        op.fields().remove("process");
      }
      pairing.accept(op.fields(), op.line());
    }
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
    Matcher named = NAMED.matcher(all);
    long line = firstLine;
    int at = 0;
    while (named.find(at)) {
      line = passOver(all.substring(at, named.end()), line, onSkipped);
      EdnParser parser = new EdnParser(all, named.end(), line, reading);
      try {
        add(new JepsenOp(JepsenFields.ofEdn(parser.next(-1, 1), reading, line), line, 0), ops);
      } catch (EOFException e) {
        reading.truncated(line);
      }
      at = parser.offset();
      line = parser.line();
    }
    passOver(all.substring(at), line, onSkipped);
    return new ArrayList<>(ops.values());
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
