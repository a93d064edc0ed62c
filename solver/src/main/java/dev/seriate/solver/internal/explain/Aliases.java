package dev.seriate.solver.internal.explain;

import dev.seriate.history.Operation;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.notation.NotationWriter;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.Range;
import dev.seriate.history.internal.model.Recording;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Spells ids, keys and values, and gives the long ones short names such as T1, K1 and V1. */
final class Aliases {
  private static final int LONGEST = 24;

  private final Series ids;
  private final Series keys;
  private final Series sessions;
  private final Series values;

  Aliases(Recording whole) {
    Supplier<Stream<Value>> real =
        () ->
            Stream.of(
                    IntStream.range(0, whole.size()).mapToObj(whole::id),
                    IntStream.range(0, whole.keys().size()).mapToObj(whole.keys()::get),
                    IntStream.range(0, whole.sessions().size()).mapToObj(whole.sessions()::get),
                    IntStream.range(0, whole.versions().size()).mapToObj(whole.versions()::value))
                .flatMap(part -> part);
    ids = new Series("T", real);
    keys = new Series("K", real);
    sessions = new Series("S", real);
    values = new Series("V", real);
  }

  void reserve(Recording core, int t) {
    ids.reserve(Literals.id(core.id(t)));
    for (int op = core.firstOp(t); op < core.firstOp(t + 1); op++) {
      Operation operation = core.operation(op);
      keys.reserve(Literals.spell(operation.key()));
      if (!(operation.value() instanceof Value.Items)) {
        values.reserve(Literals.spell(operation.value()));
      }
    }
  }

  String id(Value id) {
    return ids.shorten(Literals.id(id));
  }

  /** Returns an id's alias only if it is in use already. */
  String idSoFar(Value id) {
    String spelt = Literals.id(id);
    return ids.used.contains(spelt) ? ids.shorten(spelt) : spelt;
  }

  /** Names a transaction in a sentence. */
  String mention(Value id) {
    return Literals.id(id).length() > LONGEST ? id(id) : Literals.mention(id);
  }

  String key(Value key) {
    return keys.shorten(Literals.spell(key));
  }

  String session(Value session) {
    return sessions.shorten(Literals.spell(session));
  }

  String value(Value value) {
    return values.shorten(Literals.spell(value));
  }

  /** Spells a scan's condition as the typed notation does. */
  String condition(Filter filter) {
    Map<String, Range> fields =
        filter.fields() == null ? null : new LinkedHashMap<>(filter.fields());
    if (fields != null) {
      fields.replaceAll((name, range) -> shortened(range, values));
    }
    return NotationWriter.spell(
        new Filter(
            shortened(filter.keys(), keys),
            shortened(filter.values(), values),
            filter.modulus(),
            filter.remainder(),
            fields,
            filter.where()));
  }

  private static Range shortened(Range range, Series series) {
    UnaryOperator<Value> alias =
        bound ->
            Literals.spell(bound).length() > LONGEST
                ? Value.of(series.shorten(Literals.spell(bound)))
                : bound;
    return new Range(alias.apply(range.low()), alias.apply(range.high()));
  }

  /** Returns the aliases in use, with what each stands for. */
  Map<String, String> legend() {
    Map<String, String> legend = new LinkedHashMap<>();
    for (Series series : List.of(ids, sessions, keys, values)) {
      series.given.forEach(
          (spelt, alias) -> {
            if (series.used.contains(spelt)) {
              legend.put(alias, spelt);
            }
          });
    }
    return Collections.unmodifiableMap(legend);
  }

  /** The aliases that start with one letter. */
  private static final class Series {
    private final String letter;
    private final Supplier<Stream<Value>> real;
    private final Map<String, String> given = new LinkedHashMap<>();
    private final Set<String> used = new HashSet<>();
    private String prefix = "";

    Series(String letter, Supplier<Stream<Value>> real) {
      this.letter = letter;
      this.real = real;
    }

    String shorten(String spelt) {
      if (spelt.length() > LONGEST) {
        used.add(spelt);
      }
      return reserve(spelt);
    }

    String reserve(String spelt) {
      if (spelt.length() <= LONGEST) {
        return spelt;
      }
      // Nothing in the history may pass for an alias, even in another letter case.
      while (prefix.isEmpty() || isTaken()) {
        prefix += letter;
      }
      return given.computeIfAbsent(spelt, unused -> prefix + (given.size() + 1));
    }

    private boolean isTaken() {
      if (!given.isEmpty()) {
        return false;
      }
      Pattern alike = Pattern.compile(prefix + "\\d+", Pattern.CASE_INSENSITIVE);
      return real.get()
          .anyMatch(
              word -> word instanceof Value.Text text && alike.matcher(text.value()).matches());
    }
  }
}
