package dev.seriate.solver.internal.proof;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Rule;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Refutes a history by counting: it looks for a value that was read and replaced more often than it
 * was installed.
 *
 * <p>For example, x starts as 0, nobody writes 0 again, and two transactions each read x = 0 and
 * write x = 1. Each uses up one installation of 0, and there is only one. The same goes for a
 * <em>state</em>, the values of several keys together. This is the pigeonhole principle, which
 * takes a search by clauses exponential time.
 */
public final class Counting {
  private final NormalForm form;
  private long stepsLeft;

  private Counting(NormalForm form, long steps) {
    this.form = form;
    stepsLeft = steps;
  }

  /** Returns the smallest such count of one key, or else of several, or null. */
  public static Certificate.@Nullable Argument refute(NormalForm form, long effort) {
    Counting counting = new Counting(form, effort);
    IntList reads = counting.countOneKey();
    return argument(reads != null ? reads : counting.countSeveralKeys());
  }

  /** Returns the smallest such count of one key, or null. It takes linear time. */
  public static Certificate.@Nullable Argument ofOneKey(NormalForm form) {
    return argument(new Counting(form, 0).countOneKey());
  }

  private static Certificate.@Nullable Argument argument(@Nullable IntList reads) {
    return reads == null
        ? null
        : new Certificate.Argument(
            List.of(),
            new Rule(Rule.Kind.COUNT, reads.toIntArray(), new int[0]),
            new int[0],
            List.of());
  }

  /** Returns whether a certificate is a count. */
  public static boolean isCount(@Nullable Certificate certificate) {
    return certificate instanceof Certificate.Argument argument
        && argument.rule().kind() == Rule.Kind.COUNT;
  }

  private @Nullable IntList countOneKey() {

    int[] replaced = new int[form.versionCount()];
    int[] installed = new int[replaced.length];
    int[] latestRead = new int[form.keyCount()];
    Arrays.fill(latestRead, -1);
    for (int node = 0; node < form.size(); node++) {
      for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
        latestRead[form.readKey(read)] = read;
      }
      for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
        int read = latestRead[form.writeKey(write)];
        if (read < form.firstRead(node)) {
          installed[form.writeVersion(write)]++;
        } else if (form.readVersion(read) != form.writeVersion(write)) {
          installed[form.writeVersion(write)]++;
          replaced[form.readVersion(read)]++;
        }
      }
    }
    int best = -1;
    for (int version = 0; version < replaced.length; version++) {
      if (replaced[version] > installed[version]
          && (best < 0 || installed[version] < installed[best])) {
        int key = form.keyOf(version);
        boolean initial = form.initialVersion(key) == version;
        best =
            !isRegister(key) || (initial && replaced[version] == installed[version] + 1)
                ? best
                : version;
      }
    }
    if (best < 0) {
      return null;
    }
    int version = best;
    List<IntList> replacers =
        IntStream.range(0, form.readCount())
            .filter(read -> form.readVersion(read) == version)
            .mapToObj(IntList::of)
            .filter(this::changes)
            .toList();
    return refute(replacers);
  }

  /** Tries all that a writer read, and each part of that which is always read together. */
  private @Nullable IntList countSeveralKeys() {
    long[] readers = new long[form.keyCount()];
    for (int read = 0; read < form.readCount(); read++) {
      readers[form.readKey(read)] += HashCommon.murmurHash3(form.reader(read) + 1L);
    }
    Map<IntList, List<IntList>> replacers = new LinkedHashMap<>();
    for (int node = 0; node < form.size() && stepsLeft > 0; node++) {
      if (!replacesAny(node)) {
        continue;
      }
      IntList all = new IntArrayList();
      Map<Long, IntList> together = new LinkedHashMap<>();
      for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
        if (isRegister(form.readKey(read))) {
          all.add(read);
          together
              .computeIfAbsent(readers[form.readKey(read)], none -> new IntArrayList())
              .add(read);
        }
      }
      List<IntList> states = new ArrayList<>(together.size() > 1 ? together.values() : List.of());
      states.add(all);
      for (IntList reads : states) {
        stepsLeft -= 10L * reads.size();
        if (reads.size() > 1 && changes(reads)) {
          replacers.computeIfAbsent(versions(reads), none -> new ArrayList<>()).add(reads);
        }
      }
    }
    IntList best = null;
    for (List<IntList> group : replacers.values()) {
      IntList reads = group.size() > 1 && stepsLeft > 0 ? refute(group) : null;
      best = best == null || (reads != null && reads.size() < best.size()) ? reads : best;
    }
    return best;
  }

  private boolean replacesAny(int node) {
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      if (isReplaced(read)) {
        return true;
      }
    }
    return false;
  }

  /** The kernel counts neither lists nor what a scan misses by value. */
  private boolean isRegister(int key) {
    return form.recordedKey(key) == key && !form.history().isList(key);
  }

  private IntList versions(IntList reads) {
    return IntArrayList.wrap(reads.intStream().map(form::readVersion).sorted().toArray());
  }

  /** Returns whether the reader changes any of the keys of some of its reads. */
  private boolean changes(IntList reads) {
    for (int read : reads) {
      if (isReplaced(read)) {
        return true;
      }
    }
    return false;
  }

  private boolean isReplaced(int read) {
    int write = form.write(form.reader(read), form.readKey(read));
    return write >= 0 && form.writeVersion(write) != form.readVersion(read);
  }

  /**
   * Returns the operations that show a state to have too few installers, or null if it has enough.
   *
   * @param replacers each one's reads of the state
   */
  private @Nullable IntList refute(List<IntList> replacers) {
    Int2IntMap state = new Int2IntOpenHashMap();
    IntSet writers = new IntLinkedOpenHashSet();
    for (int read : replacers.get(0)) {
      state.put(form.readKey(read), form.readVersion(read));
      writers.addAll(IntList.of(form.writersOfVersion().get(form.readVersion(read))));
      stepsLeft -= form.writersOfVersion().size(form.readVersion(read));
    }
    int installers = replacers.get(0).intStream().allMatch(form::readsInitialValue) ? 1 : 0;
    IntList exclusions = new IntArrayList();
    for (int writer : writers) {
      IntList exclusion = whyNoInstaller(writer, state);
      if (exclusion != null) {
        exclusions.addAll(exclusion);
      } else if (++installers == replacers.size()) {
        return null;
      }
    }
    IntSet ops = new IntLinkedOpenHashSet();
    Stream.concat(replacers.stream().limit(installers + 1), Stream.of(exclusions))
        .flatMapToInt(IntList::intStream)
        .forEach(read -> ops.add(form.readOp(read)));
    return installers < replacers.size() ? new IntArrayList(ops) : null;
  }

  /**
   * Returns the reads that show that a writer did not bring a state about, or null if it may have.
   */
  private @Nullable IntList whyNoInstaller(int node, Int2IntMap state) {
    int changed = 0;
    stepsLeft -=
        10L
            * (form.firstWrite(node + 1)
                - form.firstWrite(node)
                + form.firstRead(node + 1)
                - form.firstRead(node));
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      if (state.containsKey(form.writeKey(write))) {
        if (state.get(form.writeKey(write)) != form.writeVersion(write)) {
          return IntList.of();
        }
        changed++;
      }
    }
    IntList foundThere = new IntArrayList();
    for (int read = form.firstRead(node); read < form.firstRead(node + 1); read++) {
      int key = form.readKey(read);
      boolean same = state.getOrDefault(key, -1) == form.readVersion(read);
      if (state.containsKey(key) && !same && form.write(node, key) < 0) {
        return IntList.of(read);
      } else if (same && form.write(node, key) >= 0) {
        foundThere.add(read);
      }
    }
    return foundThere.size() == changed ? foundThere : null;
  }
}
