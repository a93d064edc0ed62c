package dev.seriate.history.internal.model;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Everything about the transactions but their operations and times, a column for each thing. */
final class Headers {
  /** The product, version and setting that the history was recorded from, or nothing. */
  String database = "";

  Subject subject = Subject.TRANSACTIONS;
  private static final Status[] STATUSES = Status.values();

  final TransactionIds ids;

  /**
   * Jepsen's {@code :time} of each invocation and completion; and whose id is its {@code :index}.
   */
  final Stamps startClocks;

  final Stamps clocks;
  final BitSet indexed;

  private int size;
  private int[] sessions = new int[16];
  private byte[] statuses = new byte[16];
  private long[] places = new long[16];

  /** JSON objects, parsed on demand: a tree for each of a million transactions would not fit. */
  private @Nullable String[] fields = new String[0];

  /** The notes of operations, as JSON objects, by transaction and recorded place. */
  private final Long2ObjectMap<String> notes = new Long2ObjectOpenHashMap<>(0);

  /** The files, each with the first of a run of transactions from it. */
  private final List<@Nullable Source> sources = new ArrayList<>();

  private final IntArrayList firstOfSource = new IntArrayList();
  private @Nullable Source latest;

  Headers() {
    ids = new TransactionIds();
    startClocks = new Stamps(-1);
    clocks = new Stamps(-1);
    indexed = new BitSet();
  }

  /** Shares all but the outcomes, so nothing may be added to it. */
  private Headers(Headers other) {
    ids = other.ids;
    startClocks = other.startClocks;
    clocks = other.clocks;
    indexed = other.indexed;
    subject = other.subject;
    size = other.size;
    sessions = other.sessions;
    statuses = other.statuses.clone();
    places = other.places;
    fields = other.fields;
    sources.addAll(other.sources);
    firstOfSource.addAll(other.firstOfSource);
  }

  /** Adds a committed transaction with no session, whose id has been added. */
  @SuppressWarnings("ReferenceEquality") // A file has one object, and equals is slow to link.
  void add(@Nullable Source source, long place) {
    if (size == sessions.length) {
      sessions = Arrays.copyOf(sessions, 2 * size);
      statuses = Arrays.copyOf(statuses, 2 * size);
      places = Arrays.copyOf(places, 2 * size);
    }
    if (size == 0 || source != latest) {
      latest = source;
      sources.add(source);
      firstOfSource.add(size);
    }
    sessions[size] = -1;
    places[size] = place;
    setStatus(size++, Status.COMMITTED);
  }

  int size() {
    return size;
  }

  int session(int t) {
    return sessions[t];
  }

  void setSession(int t, int session) {
    sessions[t] = session;
  }

  Status status(int t) {
    return STATUSES[statuses[t]];
  }

  @SuppressWarnings("EnumOrdinal") // Read back only through STATUSES.
  void setStatus(int t, Status status) {
    statuses[t] = (byte) status.ordinal();
  }

  @Nullable String fields(int t) {
    return t < fields.length ? fields[t] : null;
  }

  void setFields(int t, String json) {
    fields = t < fields.length ? fields : Arrays.copyOf(fields, sessions.length);
    fields[t] = json;
  }

  boolean hasNotes() {
    return !notes.isEmpty();
  }

  @Nullable String notes(int t, int place) {
    return notes.get((long) t << Integer.SIZE | place);
  }

  void setNotes(int t, int place, String json) {
    notes.put((long) t << Integer.SIZE | place, json);
  }

  @Nullable Source source(int t) {
    int run = Arrays.binarySearch(firstOfSource.elements(), 0, firstOfSource.size(), t);
    return sources.get(run >= 0 ? run : -run - 2);
  }

  long place(int t) {
    return places[t];
  }

  Optional<String> origin(int t) {
    Source source = source(t);
    return source == null ? Optional.empty() : Optional.of(source.at(places[t]));
  }

  /** Names a transaction for a message, with its place if it has one. */
  String describe(int t) {
    return describe(ids.get(t), source(t), places[t]);
  }

  static String describe(Value id, @Nullable Source source, long place) {
    return (source == null ? "" : source.at(place) + ": ") + "transaction " + id;
  }

  /** Returns a copy in which some transactions aborted. */
  Headers aborting(BitSet aborted) {
    Headers copy = new Headers(this);
    aborted.stream().forEach(t -> copy.setStatus(t, Status.ABORTED));
    return copy;
  }
}
