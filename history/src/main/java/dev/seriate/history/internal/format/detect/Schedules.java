package dev.seriate.history.internal.format.detect;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.internal.format.HeadText;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises a textbook's schedule, such as {@code r1(x) w2(x) c1}, and spells it as a history. */
final class Schedules {
  private static final int MOST_CHARS = 400;

  private final Map<String, List<Step>> transactions = new LinkedHashMap<>();
  private final Set<String> aborted = new HashSet<>();
  private final Map<String, List<Step>> writes = new HashMap<>();
  private boolean onlySchedule;

  /** A write, or a read with the write that it saw, if any. */
  private record Step(String id, String key, int place, boolean isWrite, @Nullable Step source) {}

  /** A holder, so that the usual files compile no pattern. */
  private static final class Patterns {
    static final Pattern LABEL = Pattern.compile("[\\p{L}][\\w' ]{0,30}+[:=]");
    static final Pattern STEP =
        Pattern.compile(
            "(?i)[\\s,;.<>\\u2192\\u27e8\\u27e9-]*+(r|read|w|write|c|commit|a|abort|b|begin)_?\\{?t?(\\d{1,9})}?(?: ?[(\\[]\\s*+([\\p{L}\\w]{1,60})[^()\\[\\]]{0,60}[)\\]])?");
  }

  private Schedules() {}

  /** Refuses a file whose first lines, after any title, are a schedule. */
  static void refuse(String head, List<HeadText.Line> lines, String name) {
    for (HeadText.Line line : lines.subList(0, Math.min(3, lines.size()))) {
      if (hasNumberedStep(line.text())) {
        String text =
            Normalizer.normalize(head.substring(line.offset()), Normalizer.Form.NFKC).strip();
        Matcher label = Patterns.LABEL.matcher(text);
        boolean labelled = label.lookingAt();
        Schedules schedule = new Schedules();
        schedule.parse(labelled ? text.substring(label.end()) : text);
        // The notation may repeat a transaction's number, as in t1: w1(x).
        if (labelled
            ? schedule.transactions.size() > 1 && (schedule.onlySchedule || lines.size() == 1)
            : !schedule.transactions.isEmpty()) {
          throw new InvalidHistoryException(
              name
                  + ":"
                  + line.number()
                  + ": this is a textbook schedule, which gives an order of steps but not what each read returned. With one version of each key it is this history, one transaction a line: "
                  + schedule.spell());
        }
      }
      if (Sniffer.isNotation(line.text()) && line.text().indexOf('(') > 0) {
        return;
      }
    }
  }

  private static boolean hasNumberedStep(String line) {
    for (int i = 1; i < line.length(); i++) {
      char c = line.charAt(i);
      if ((c == '(' || c == '[')
          && "0123456789}₀₁₂₃₄₅₆₇₈₉"
                  .indexOf(line.charAt(line.charAt(i - 1) == ' ' ? Math.max(0, i - 2) : i - 1))
              >= 0) {
        return true;
      }
    }
    return false;
  }

  private void parse(String text) {
    Matcher step = Patterns.STEP.matcher(text);
    for (int place = 1; step.lookingAt(); step.region(step.end(), text.length()), place++) {
      char kind = Character.toLowerCase(step.group(1).charAt(0));
      String id = "t" + step.group(2);
      String key = step.group(3);
      boolean access = kind == 'r' || kind == 'w';
      if (access && key == null) {
        return;
      }
      String spelt = step.group();
      onlySchedule |=
          !access
              || spelt.endsWith("]")
              || (kind == 'r'
                  && !spelt.contains("=")
                  && !spelt.toLowerCase(Locale.ROOT).contains("from"));
      if (kind == 'a') {
        aborted.add(id);
        writes.values().forEach(versions -> versions.removeIf(write -> write.id.equals(id)));
      } else if (access) {
        List<Step> versions = writes.computeIfAbsent(key, first -> new ArrayList<>());
        Step latest = kind == 'w' || versions.isEmpty() ? null : versions.get(versions.size() - 1);
        Step added = new Step(id, key, place, kind == 'w', latest);
        transactions.computeIfAbsent(id, first -> new ArrayList<>()).add(added);
        if (added.isWrite) {
          versions.add(added);
        }
      }
    }
  }

  private String spell() {
    StringJoiner lines = new StringJoiner(", ");
    for (Map.Entry<String, List<Step>> transaction : transactions.entrySet()) {
      StringBuilder line = new StringBuilder(transaction.getKey());
      line.append(aborted.contains(transaction.getKey()) ? " [status=aborted]:" : ":");
      for (Step step : transaction.getValue()) {
        if (lines.length() + line.length() > MOST_CHARS) {
          return lines.add("\"" + line + " ...").toString();
        }
        line.append(step.isWrite ? " w(" : " r(")
            .append(step.key)
            .append(version(step))
            .append(')');
      }
      lines.add("\"" + line + "\"");
    }
    return lines.toString();
  }

  /** A source names only a transaction's last write of a key, so the earlier ones get values. */
  private String version(Step step) {
    Step write = step.isWrite ? step : step.source;
    if (write == null) {
      return " from t0";
    }
    for (Step later : transactions.getOrDefault(write.id, List.of())) {
      if (later.isWrite && later.place > write.place && later.key.equals(write.key)) {
        return "=" + write.place;
      }
    }
    return step.isWrite ? "" : " from " + write.id;
  }
}
