package dev.seriate.history.internal.model;

import dev.seriate.history.Value;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The ids of a history's transactions. Results give ids as strings, so 1 and "1" are one id. */
public final class TransactionIds {
  /** By transaction: the integer that its id is or spells, and otherwise its text's hash. */
  private long[] numbers = new long[16];

  /** The ids that are strings, and which of those spell no integer. */
  private @Nullable String[] texts = new String[0];

  private final BitSet words = new BitSet();

  /** Open addressing, of transactions plus one. While the ids are rising integers there is none. */
  private int @Nullable [] slots;

  private int size;

  TransactionIds() {}

  /** Adds an id. Returns an earlier transaction that has it, or else -1. */
  int add(long id) {
    return add(id, null);
  }

  int add(String id) {
    boolean word = !spellsInteger(id);
    int earlier = add(word ? id.hashCode() : Long.parseLong(id), word ? id : null);
    if (earlier < 0) {
      texts = size <= texts.length ? texts : Arrays.copyOf(texts, numbers.length);
      texts[size - 1] = id;
    }
    return earlier;
  }

  private int add(long number, @Nullable String word) {
    if (slots == null
        ? word != null || (size > 0 && number <= numbers[size - 1])
        : size > slots.length / 2) {
      index();
    }
    if (slots != null) {
      int slot = slot(slots, number, word);
      if (slots[slot] > 0) {
        return slots[slot] - 1;
      }
      slots[slot] = size + 1;
    }
    numbers = size < numbers.length ? numbers : Arrays.copyOf(numbers, 2 * size);
    if (word != null) {
      words.set(size);
    }
    numbers[size++] = number;
    return -1;
  }

  private void index() {
    int[] table = new int[Integer.highestOneBit(size + 4) << 2];
    for (int t = 0; t < size; t++) {
      int slot = (int) HashCommon.mix(numbers[t]) & (table.length - 1);
      while (table[slot] > 0) {
        slot = (slot + 1) & (table.length - 1);
      }
      table[slot] = t + 1;
    }
    slots = table;
  }

  /** Returns the slot that holds an id, or the free one where it belongs. */
  private int slot(int[] table, long number, @Nullable String word) {
    int slot = (int) HashCommon.mix(number) & (table.length - 1);
    for (int t = table[slot] - 1; t >= 0; t = table[slot] - 1) {
      if (numbers[t] == number && (words.get(t) ? Objects.equals(texts[t], word) : word == null)) {
        break;
      }
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private static boolean spellsInteger(String id) {
    for (int i = id.startsWith("-") ? 1 : 0; i < id.length(); i++) {
      if (id.charAt(i) < '0' || id.charAt(i) > '9') {
        return false;
      }
    }
    try {
      return Long.toString(Long.parseLong(id)).equals(id);
    } catch (NumberFormatException e) {
      return false;
    }
  }

  /** Returns the transaction whose id has this text, or -1. */
  int find(String id) {
    return spellsInteger(id)
        ? find(Long.parseLong(id))
        : slots == null ? -1 : slots[slot(slots, id.hashCode(), id)] - 1;
  }

  int find(long id) {
    if (slots != null) {
      return slots[slot(slots, id, null)] - 1;
    }
    return size == 0 || id > numbers[size - 1]
        ? -1
        : Math.max(-1, Arrays.binarySearch(numbers, 0, size, id));
  }

  public Value get(int t) {
    String text = t < texts.length ? texts[t] : null;
    return text != null ? new Value.Text(text) : new Value.Int(numbers[t]);
  }
}
