package dev.seriate.history.internal.format;

import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The operations of a record, held back until it is known to be whole. */
public final class PendingOps {
  public static final byte SCAN = 4;
  public static final byte DELETE = 5;
  public static final byte SWAP = 6;
  private static final byte ROW = 7;

  private static final int UNNUMBERED = -1;

  private final IntArrayList triples = new IntArrayList();

  /** Integer values and their keys. They are looked up together, so that cache misses overlap. */
  private final IntArrayList keys = new IntArrayList();

  private final LongArrayList integers = new LongArrayList();

  private final List<Filter> filters = new ArrayList<>();

  /** The places of the scans that read in the same instant as the scan before. */
  private final IntSet atOnce = new IntOpenHashSet();

  /** The notes of operations, by where each ends in the triples. */
  private final Int2ObjectMap<String> notes = new Int2ObjectOpenHashMap<>(0);

  /** Adds an operation on a version or a list. */
  public void add(byte kind, int key, int value) {
    triples.add(kind);
    triples.add(key);
    triples.add(value);
  }

  public void addInteger(byte kind, int key, long integer) {
    add(kind, key, UNNUMBERED);
    keys.add(key);
    integers.add(integer);
  }

  public void addSwap(int key, int expected, int version) {
    add(SWAP, key, expected);
    add(Recording.WRITE, key, version);
  }

  public void addDelete(int key) {
    add(DELETE, key, 0);
  }

  /** Adds a scan. Its rows follow. */
  public void addScan(Filter filter) {
    add(SCAN, 0, filters.size());
    filters.add(filter);
  }

  public void addRow(int key, int version) {
    add(ROW, key, version);
  }

  /** Attaches notes, as the text of one JSON object, to the latest operation. */
  public void addNotes(String json) {
    notes.put(triples.size(), json);
  }

  public void markAtOnce(int place) {
    atOnce.add(place);
  }

  /** Adds them to the builder's open transaction, and forgets them. */
  public void flush(RecordingBuilder builder) {
    builder.prefetch(keys.elements(), integers.elements(), keys.size());
    int[] items = triples.elements();
    for (int i = 0, next = 0, place = 0; i < triples.size(); i += 3) {
      int key = items[i + 1];
      int value =
          items[i + 2] == UNNUMBERED
              ? builder.version(key, integers.getLong(next++))
              : items[i + 2];
      switch (items[i]) {
        case SCAN -> builder.scan(filters.get(value), -1, atOnce.contains(place));
        case ROW -> builder.row(key, value);
        case SWAP -> {
          i += 3;
          builder.swap(key, value, items[i + 2]);
        }
        case DELETE -> builder.delete(key);
        default -> builder.add((byte) items[i], key, value);
      }
      place += items[i] == ROW ? 0 : 1;
      String json = notes.isEmpty() ? null : notes.get(i + 3);
      if (json != null) {
        builder.notes(place - 1, json);
      }
    }
    clear();
  }

  public void clear() {
    triples.clear();
    keys.clear();
    integers.clear();
    filters.clear();
    atOnce.clear();
    notes.clear();
  }

  /** Returns the kind of operation that a word names in any letter case, or -1. */
  public static byte kind(String word) {
    return switch (word.length() == 1 && word.charAt(0) >= 'a'
        ? word
        : word.strip().toLowerCase(Locale.ROOT)) {
      case "r", "read" -> Recording.READ;
      case "w", "write" -> Recording.WRITE;
      case "append" -> Recording.APPEND;
      default -> -1;
    };
  }

  public static byte anyKind(String word) {
    byte kind = kind(word);
    if (kind >= 0) {
      return kind;
    }
    return switch (word.strip().toLowerCase(Locale.ROOT)) {
      case "scan" -> SCAN;
      case "delete" -> DELETE;
      case "cas" -> SWAP;
      default -> -1;
    };
  }

  /** Returns the outcome that a word names in any letter case. */
  public static @Nullable Status status(String word) {
    return switch (word) {
      case "committed" -> Status.COMMITTED;
      case "aborted" -> Status.ABORTED;
      default -> Outcomes.named(word);
    };
  }
}
