package dev.seriate.history.internal.format.jepsen;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.model.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives meaning to an excerpt's reads such as {@code [... 7 8]}, so that a violation holds whatever
 * the dots hide.
 *
 * <p>All reads of a list are prefixes of one order, so other reads and adjacent appends tell what
 * precedes an element. Where they do not lead back to the start, the list is cut down to the
 * elements whose place is known: an append that the dots may hide is left out. Stretches that share
 * no element could stand in any order, so each further one becomes a list of its own.
 */
final class ShortenedLists {
  private static final EdnParser.Atom DOTS = new EdnParser.Atom("...", true);
  private static final Pattern FRONT = Pattern.compile("(?:\\.{2,}+|\u2026++)(-?\\d{1,18})?");

  private final JepsenValues values;
  private final Reading reading;

  /** A micro-operation on a list. Its parts are changed in place, and cleared to leave it out. */
  private record Use(JepsenOp op, List<@Nullable Object> parts) {
    boolean is(String type) {
      return JepsenOp.word(op.fields().get("type")).equals(type);
    }

    boolean appends() {
      return JepsenOp.kind(parts) == Recording.APPEND;
    }

    /** Returns the elements of a read that binds, with any dots. */
    List<?> read() {
      return JepsenOp.kind(parts) == Recording.READ
              && is("ok")
              && parts.get(2) instanceof List<?> items
          ? items
          : List.of();
    }

    boolean isShortened() {
      return !read().isEmpty() && DOTS.equals(read().get(0));
    }
  }

  ShortenedLists(JepsenValues values, Reading reading) {
    this.values = values;
    this.reading = reading;
  }

  /** Returns an operation with one spelling for the dots at the front of its reads. */
  static JepsenOp marked(JepsenOp op) {
    List<@Nullable Object> all = new ArrayList<>();
    boolean any = false;
    for (Object microOp : Objects.requireNonNullElse(op.microOps(), List.of())) {
      all.add(microOp);
      if (JepsenOp.kind(microOp) == Recording.READ
          && microOp instanceof List<?> parts
          && parts.size() == 3
          && parts.get(2) instanceof List<?> items
          && !items.isEmpty()
          && items.get(0) instanceof EdnParser.Atom first) {
        Matcher front = FRONT.matcher(first.toString());
        if (front.matches()) {
          List<@Nullable Object> shown = new ArrayList<>(items);
          shown.set(0, DOTS);
          if (front.group(1) != null) {
            shown.add(1, Long.valueOf(front.group(1)));
          }
          all.set(all.size() - 1, Arrays.asList(parts.get(0), parts.get(1), shown));
          any = true;
        }
      }
    }
    return any ? op.doing(all) : op;
  }

  /** Replaces the marked operations, and the others that use their lists. */
  void complete(List<JepsenOp> ops) {
    Map<Value, List<Use>> byKey = new LinkedHashMap<>();
    List<List<@Nullable Object>> copies = new ArrayList<>();
    for (JepsenOp op : ops) {
      List<@Nullable Object> copy =
          new ArrayList<>(Objects.requireNonNullElse(op.microOps(), List.of()));
      for (int i = 0; i < copy.size(); i++) {
        if (copy.get(i) instanceof List<?> parts && parts.size() == 3) {
          Use use = new Use(op, new ArrayList<>(parts));
          copy.set(i, use.parts);
          byKey
              .computeIfAbsent(
                  values.of(Arrays.asList(op.outerKey(), parts.get(1)), op.line()),
                  key -> new ArrayList<>())
              .add(use);
        }
      }
      copies.add(copy);
    }
    byKey.values().removeIf(uses -> uses.stream().noneMatch(Use::isShortened));
    if (byKey.isEmpty()) {
      return;
    }
    reading.warn(
        byKey.values().iterator().next().stream()
            .filter(Use::isShortened)
            .findFirst()
            .orElseThrow()
            .op
            .line(),
        "lists are shortened, so they are shown and checked without what the dots may hide");
    byKey.values().forEach(this::completeList);
    for (int i = 0; i < ops.size(); i++) {
      copies.get(i).removeIf(List.of()::equals);
      if (ops.get(i).isTransaction() && !ops.get(i).isInit()) {
        ops.set(i, ops.get(i).doing(copies.get(i)));
      }
    }
  }

  private void completeList(List<Use> uses) {
    for (Use use : uses) {
      if (JepsenOp.kind(use.parts) == Recording.WRITE) {
        throw reading.error(
            use.op.line(),
            "expected no :w to a key whose reads are shortened; check the whole history.edn");
      }
    }
    Map<Value, Optional<Object>> before = predecessors(uses);
    List<?> longest = List.of();
    for (Use use : uses) {
      if (use.isShortened()) {
        use.parts.set(2, extended(use, before));
      }
      longest = !use.isShortened() && use.read().size() > longest.size() ? use.read() : longest;
    }
    if (uses.stream().anyMatch(Use::isShortened)) {
      cutDown(uses, withRestOfLastWriter(uses, longest));
    }
  }

  /**
   * Returns the element before each, or nothing for the first. Where two are told, either will do.
   */
  private Map<Value, Optional<Object>> predecessors(List<Use> uses) {
    Map<Value, Optional<Object>> before = new HashMap<>();
    for (Use use : uses.stream().sorted(Comparator.comparing(Use::isShortened)).toList()) {
      List<?> read = use.read();
      for (int i = use.isShortened() ? 2 : 0; i < read.size(); i++) {
        before.putIfAbsent(
            value(use, read.get(i)),
            i == 0 ? Optional.empty() : Optional.ofNullable(read.get(i - 1)));
      }
    }
    Map<JepsenOp, @Nullable Object> latest = new HashMap<>();
    for (Use use : uses) {
      Object earlier =
          use.appends() && !use.is("fail") ? latest.put(use.op, use.parts.get(2)) : null;
      if (earlier != null) {
        before.putIfAbsent(value(use, use.parts.get(2)), Optional.of(earlier));
      }
    }
    return before;
  }

  /** Returns a read with what is known to precede it, and without the dots if that is all. */
  private List<@Nullable Object> extended(Use use, Map<Value, Optional<Object>> before) {
    List<@Nullable Object> backwards = new ArrayList<>(use.read().subList(1, use.read().size()));
    Collections.reverse(backwards);
    Set<Value> met = new HashSet<>();
    while (true) {
      Value first = backwards.isEmpty() ? null : value(use, backwards.get(backwards.size() - 1));
      Optional<Object> earlier = first != null && met.add(first) ? before.get(first) : null;
      if (earlier == null) {
        backwards.add(DOTS);
        break;
      } else if (earlier.isEmpty()) {
        break;
      }
      backwards.add(earlier.get());
    }
    Collections.reverse(backwards);
    return backwards;
  }

  /** A read may end amid its transaction's own appends, and the list then goes on with the rest. */
  private List<?> withRestOfLastWriter(List<Use> uses, List<?> read) {
    List<@Nullable Object> list = new ArrayList<>(read);
    JepsenOp writer = null;
    for (Use use : read.isEmpty() ? List.<Use>of() : uses) {
      if (!use.appends() || use.is("fail")) {
        continue;
      }
      if (use.op.equals(writer)) {
        list.add(use.parts.get(2));
      } else if (value(use, use.parts.get(2)).equals(value(use, read.get(read.size() - 1)))) {
        writer = use.op;
      }
    }
    return list;
  }

  /** The first stretch goes on from the longest whole read, which it can only follow. */
  private void cutDown(List<Use> uses, List<?> longest) {
    Map<Value, Integer> stretchOf = new HashMap<>();
    for (Use use : uses) {
      for (Object element : use.isShortened() ? List.of() : use.read()) {
        stretchOf.put(value(use, element), 0);
      }
    }
    // A transaction's appends lie next to each other, and the dots of its own read hide none that
    // it made afterwards.
    Map<JepsenOp, Integer> appendsIn = new HashMap<>();
    int stretches = 0;
    for (Use use : uses.stream().filter(Use::isShortened).toList()) {
      List<@Nullable Object> shown = new ArrayList<>(use.read().subList(1, use.read().size()));
      if (shown.isEmpty()) {
        use.parts.clear();
        continue;
      }
      int stretch =
          shown.stream()
              .map(element -> stretchOf.get(value(use, element)))
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(stretches);
      stretches = Math.max(stretches, stretch + 1);
      shown.forEach(element -> stretchOf.putIfAbsent(value(use, element), stretch));
      appendsIn.putIfAbsent(use.op, stretch);
      shown.addAll(0, stretch == 0 ? longest : List.of());
      use.parts.set(2, shown);
      move(use, stretch);
    }
    List<Use> appends = uses.stream().filter(Use::appends).toList();
    Set<JepsenOp> seen = new HashSet<>();
    for (Use use : appends) {
      Integer stretch = stretchOf.get(value(use, use.parts.get(2)));
      if (stretch != null && seen.add(use.op)) {
        appendsIn.put(use.op, stretch);
      }
    }
    for (Use use : appends) {
      Integer stretch = appendsIn.get(use.op);
      if (stretch == null) {
        use.parts.clear();
      } else {
        move(use, stretch);
      }
    }
  }

  private void move(Use use, int stretch) {
    if (stretch > 0) {
      use.parts.set(1, value(use, use.parts.get(1)) + " (stretch " + (stretch + 1) + ")");
    }
  }

  private Value value(Use use, @Nullable Object form) {
    return values.of(form, use.op.line());
  }
}
