package dev.seriate.history.internal.model;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link Recording} with no object per operation. {@link #begin} opens a transaction, and
 * the calls that follow describe it. Faults of the input throw {@link InvalidHistoryException}.
 */
public final class RecordingBuilder {
  public final NamedConditions conditions = new NamedConditions();
  final Names keys = new Names();
  final Names sessions = new Names();
  final Versions versions = new Versions();
  final ListValues lists = new ListValues();
  final Headers headers = new Headers();
  final IntArrayList firstOps = new IntArrayList();
  final List<String> warnings = new ArrayList<>();
  final Int2ObjectOpenHashMap<Value> initials = new Int2ObjectOpenHashMap<>();
  final List<Scan> scans = new ArrayList<>();
  final IntList absences = new IntArrayList();
  final List<Filter> absenceFilters = new ArrayList<>();
  final Stamps starts = new Stamps(Long.MIN_VALUE);
  final Stamps ends = new Stamps(Long.MAX_VALUE);
  Clock clock = Clock.PLAIN;
  boolean timesArePlaces;
  Value defaultInitial = Value.NULL;
  OpColumns ops = new OpColumns();

  /** The history of which this is a part or a variant. */
  final @Nullable Recording whole;

  /** The open transaction, or -1. */
  private int current = -1;

  private boolean built;

  public RecordingBuilder() {
    this(null);
  }

  /**
   * Starts a history whose keys start as they do in another, and are registers if they are there.
   */
  public RecordingBuilder(@Nullable Recording whole) {
    this.whole = whole;
    if (whole != null) {
      clock = whole.times().inherited();
      headers.subject = whole.subject();
    }
  }

  public int key(long name) {
    return keys.intern(name);
  }

  public int key(String name) {
    return keys.intern(name);
  }

  public int key(Value name) {
    requireOpen();
    if (name instanceof Value.Null) {
      throw invalid("expected a key, found null");
    }
    return keys.intern(name);
  }

  public int version(int key, long value) {
    return versions.intern(key, value);
  }

  public int version(int key, String value) {
    return versions.intern(key, value);
  }

  public int version(int key, Value value) {
    return versions.intern(key, value);
  }

  /** Announces that the versions of some keys and integers are about to be asked for. */
  public void prefetch(int[] keys, long[] values, int count) {
    versions.prefetch(keys, values, count);
  }

  public int nullVersion(int key) {
    return versions.internNull(key);
  }

  /** Returns a list with one more element; start from {@link ListValues#EMPTY}. */
  public int list(int list, int elementVersion) {
    return lists.intern(list, elementVersion);
  }

  int list(int key, Value.Items items) {
    int list = ListValues.EMPTY;
    for (Value element : items.elements()) {
      list = list(list, version(key, element));
    }
    return list;
  }

  public void initial(int key, Value value) {
    if (contradictsInitial(key, value)) {
      throw invalid("expected one initial value for key " + keys.get(key) + ", found two");
    }
    initials.put(key, value);
  }

  public boolean contradictsInitial(int key, Value value) {
    return !initials.getOrDefault(key, value).equals(value);
  }

  public Value defaultInitial() {
    return defaultInitial;
  }

  public Names keys() {
    return keys;
  }

  public Versions versions() {
    return versions;
  }

  public Names sessions() {
    return sessions;
  }

  public boolean hasId(long id) {
    return headers.ids.find(id) >= 0;
  }

  /** Sets the first value of every register that has none of its own. */
  public void defaultInitial(Value value) {
    defaultInitial = value;
  }

  public void warn(String sentence) {
    warnings.add(sentence);
  }

  /** Returns the number of transactions begun so far. */
  public int size() {
    return headers.size();
  }

  public void begin(Value id) {
    begin(id, null, 0);
  }

  /** Opens a committed transaction that stands at a line or byte offset of a file. */
  public void begin(Value id, @Nullable Source source, long place) {
    requireOpen();
    if (!isName(id)) {
      throw new InvalidHistoryException(
          Headers.describe(id, source, place) + ": expected a string or an integer as the id");
    }
    int earlier =
        id instanceof Value.Int number
            ? headers.ids.add(number.value())
            : headers.ids.add(id.toString());
    if (earlier >= 0) {
      throw new InvalidHistoryException(
          Headers.describe(id, source, place)
              + ": expected a new id, but this one is already used"
              + headers.origin(earlier).map(origin -> " at " + origin).orElse(""));
    }
    current = size();
    headers.add(source, place);
    firstOps.add(ops.size);
  }

  public void session(Value name) {
    if (!isName(name)) {
      throw invalid("expected a string or an integer as the session, found " + name);
    }
    headers.setSession(current(), sessions.intern(name));
  }

  private static boolean isName(Value value) {
    return value instanceof Value.Int || value instanceof Value.Text;
  }

  public void status(Status status) {
    headers.setStatus(current(), status);
  }

  public void start(long time) {
    starts.set(current(), time);
  }

  public void start(Time time) {
    starts.set(current(), time);
  }

  public void end(long time) {
    ends.set(current(), time);
  }

  public void end(Time time) {
    ends.set(current(), time);
  }

  /** Takes the start and the end of a transaction of another history. */
  public void times(Recording other, int t) {
    starts.copy(other.times().starts, t, current());
    ends.copy(other.times().ends, t, current());
  }

  public void clock(Clock given) {
    clock = given;
  }

  /**
   * Keeps the {@code :time} of a Jepsen invocation, or -1, whose start is its place in the file.
   */
  public void invoked(long place, long time) {
    start(place);
    if (time >= 0) {
      headers.startClocks.set(current(), time);
    }
  }

  /** Says that starts and ends are places in a Jepsen file. */
  public void timesArePlaces() {
    timesArePlaces = true;
  }

  /** Keeps the record's other fields, given as the text of one JSON object. */
  public void fields(String json) {
    headers.setFields(current(), json);
  }

  /** Keeps Jepsen's {@code :time}, or -1, and whether the id is its {@code :index}. */
  public void jepsenLabels(long time, boolean indexed) {
    if (time >= 0) {
      headers.clocks.set(current(), time);
    }
    headers.indexed.set(current(), indexed);
  }

  /** Adds a read of a register. Of a key that turns out to be a list, null means empty. */
  public void read(int key, int version) {
    add(Recording.READ, key, version);
  }

  public void readList(int key, int list) {
    add(Recording.READ_LIST, key, list);
  }

  public void write(int key, int version) {
    add(Recording.WRITE, key, version);
  }

  public void append(int key, int version) {
    add(Recording.APPEND, key, version);
  }

  public void swap(int key, int expected, int version) {
    add(Recording.SWAP, key, expected);
    write(key, version);
  }

  public void delete(int key) {
    add((byte) (Recording.WRITE | Recording.DELETE), key, nullVersion(key));
  }

  /** Opens a scan, to which the rows that follow at once belong. */
  public void scan(Filter filter) {
    scan(filter, -1, false);
  }

  /** Opens a scan, or a part of one, with the meanings that {@link Scan} gives. */
  public void scan(Filter asked, int onlyKey, boolean atOnce) {
    current();
    Scan before = scans.isEmpty() ? null : scans.get(scans.size() - 1);
    if (atOnce
        && (before == null || before.transaction() != size() - 1 || before.endOp() != ops.size)) {
      throw invalid("expected a scan just before one that is at once with it");
    } else if (asked.keys().isSingle()) {
      key(asked.keys().low());
    }
    scans.add(new Scan(size() - 1, ops.size, ops.size, 0, asked, onlyKey, atOnce));
  }

  /** Adds a row to the scan that is open. */
  public void row(int key, int version) {
    read(key, version);
    Scan scan = scans.get(scans.size() - 1);
    scans.set(scans.size() - 1, scan.withRow());
  }

  int absence(int key, Filter filter) {
    int version = versions.internAbsence(key, absences.size());
    absences.add(version);
    absenceFilters.add(filter);
    return version;
  }

  public void operation(Operation operation) {
    Operations.add(this, operation, false);
  }

  /** Attaches notes, as the text of one JSON object, to the operation at a recorded place. */
  public void notes(int place, String json) {
    headers.setNotes(current(), place, json);
  }

  /** Adds an operation of one of the kinds that {@link Recording} names. */
  public void add(byte kind, int key, int value) {
    current();
    ops.add(kind, key, value);
  }

  public void addAll(OpColumns others, int from, int to) {
    current();
    ops.addAll(others, from, to);
  }

  /** Takes over the arrays of some operations, which must then be added from the first on. */
  public void buildIn(OpColumns others) {
    ops.share(others);
  }

  /** Makes room for so many operations. */
  public void reserve(int count) {
    ops.reserve(count);
  }

  /** Makes room for about so many times the operations so far. */
  public void expect(double factor) {
    ops.expect(factor);
  }

  /** Finishes the history, which may be empty. The builder cannot be used afterwards. */
  public Recording build() {
    requireOpen();
    current = -1;
    firstOps.add(ops.size);
    KeyTypes types = KeyTypes.settle(this);
    if (!scans.isEmpty()) {
      new ScanSpelling(this, types.lists()).run();
    }
    Recording recording = new Recording(this, types);
    built = true;
    versions.seal();
    return recording;
  }

  private int current() {
    if (current < 0) {
      requireOpen();
      throw new IllegalStateException("start a transaction before describing it");
    }
    return current;
  }

  private void requireOpen() {
    if (built) {
      throw new IllegalStateException("this builder has already built its history");
    }
  }

  private InvalidHistoryException invalid(String problem) {
    return new InvalidHistoryException(
        current < 0 ? problem : headers.describe(current) + ": " + problem);
  }
}
