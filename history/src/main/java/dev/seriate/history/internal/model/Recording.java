package dev.seriate.history.internal.model;

import dev.seriate.history.History;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Level;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A history as recorded, in flat arrays. Transactions, operations, keys and sessions are numbered
 * from 0; transaction t has the operations from {@code firstOp(t)} up to {@code firstOp(t + 1)}.
 *
 * <p>A delete is a write of null, a swap is a read and then a write, and a scan is a read of each
 * key that it returned or missed.
 */
public final class Recording implements History {
  public static final byte READ = 0;
  public static final byte WRITE = 1;
  public static final byte APPEND = 2;
  public static final byte READ_LIST = 3;

  // An operation's byte holds its kind and these marks.
  static final byte KIND = 3;
  static final byte DELETE = 4;
  static final byte AS_NULL = 4;
  static final byte SWAP = 4;
  static final byte SCANNED = 8;
  static final byte MISSED = 16;
  static final byte STRAY = 32;
  static final byte AT_ONCE = 64;
  public static final byte BINDS = (byte) 128;

  private final Names keys;
  private final Names sessions;
  private final Versions versions;
  private final ListValues lists;
  private final KeyTypes types;
  private final Scans scans;
  private final Absences absences;
  final Headers headers;
  private final int[] firstOps;
  final byte[] opKinds;
  private final int[] opKeys;
  private final int[] opValues;
  private final List<String> warnings;
  private final int committed;
  private final boolean openSwaps;
  private final Times times;
  private final boolean timesArePlaces;

  Recording(RecordingBuilder builder, KeyTypes types) {
    this.types = types;
    keys = builder.keys;
    sessions = builder.sessions;
    versions = builder.versions;
    lists = builder.lists;
    headers = builder.headers;
    firstOps = builder.firstOps.toIntArray();
    opKinds = builder.ops.kinds;
    opKeys = builder.ops.keys;
    opValues = builder.ops.values;
    warnings = List.copyOf(builder.warnings);
    int count = 0;

    for (int t = 0; t < headers.size(); t++) {
      count += headers.status(t) == Status.COMMITTED ? 1 : 0;
    }
    committed = count;
    timesArePlaces = builder.timesArePlaces;
    times = new Times(builder.starts, builder.ends, headers.size(), builder.clock, this::describe);
    scans = new Scans(this, builder.scans);
    absences = new Absences(versions, keys, builder.absences, builder.absenceFilters);
    openSwaps = Assumption.anyOpen(this);
  }

  Recording(Recording other, Times times, Headers headers, byte[] opKinds) {
    this.times = times;
    timesArePlaces = other.timesArePlaces && times.clock().skew().isZero();
    keys = other.keys;
    sessions = other.sessions;
    versions = other.versions;
    lists = other.lists;
    types = other.types;
    absences = other.absences;
    this.headers = headers;

    firstOps = other.firstOps;
    this.opKinds = opKinds;
    opKeys = other.opKeys;
    opValues = other.opValues;
    warnings = other.warnings;
    committed = other.committed;
    scans = new Scans(this, other.scans.all());
    openSwaps = Assumption.anyOpen(this);
  }

  @Override
  public Recording withClockSkew(Duration skew) {
    return new Recording(this, ClockSkews.apply(this, skew), headers, opKinds);
  }

  @Override
  public Duration clockSkew() {
    return times.clock().skew();
  }

  public Subject subject() {
    return headers.subject;
  }

  public Times times() {
    return times;
  }

  boolean timesArePlaces() {
    return timesArePlaces;
  }

  /** Returns the storage behind a history. */
  public static Recording of(History history) {
    if (history instanceof Recording recording) {
      return recording;
    }
    throw new IllegalArgumentException("expected a history from History.builder() or a reader");
  }

  /** Returns the number of transactions, whatever their outcome. */
  public int size() {
    return headers.size();
  }

  @Override
  public int committed() {
    return committed;
  }

  public Names keys() {
    return keys;
  }

  public Names sessions() {
    return sessions;
  }

  public Versions versions() {
    return versions;
  }

  public ListValues lists() {
    return lists;
  }

  public Scans scans() {
    return scans;
  }

  public Absences absences() {
    return absences;
  }

  /** Returns whether any transaction has a start or an end. */
  public boolean hasTimes() {
    return times.any();
  }

  /** Refuses a history about which a level has nothing to say. */
  public void requireCheckable(Level level) {
    if (size() == 0) {
      throw new InvalidHistoryException("expected at least one transaction, found none");
    } else if (level == Level.STRICT && !hasTimes()) {
      throw new InvalidHistoryException(
          "the strict level needs start and end times, and this history has none; use the session level");
    }
  }

  public TransactionIds ids() {
    return headers.ids;
  }

  public Value id(int t) {
    return headers.ids.get(t);
  }

  /** Returns the transaction whose id has this text, or -1. */
  public int find(String id) {
    return headers.ids.find(id);
  }

  public Status status(int t) {
    return headers.status(t);
  }

  /** Returns the transaction's session, or -1. */
  public int session(int t) {
    return headers.session(t);
  }

  /** Returns the tick of the start, or the least long, which no end precedes, if there is none. */
  public long start(int t) {
    return times.start(t);
  }

  /** Returns the tick of the end plus the clock skew; with no end, the greatest long. */
  public long end(int t) {
    return times.end(t);
  }

  /** Names a transaction at the head of an error message, with its file and place. */
  public String describe(int t) {
    return headers.describe(t);
  }

  public int firstOp(int t) {
    return firstOps[t];
  }

  public int opCount() {
    return firstOps[headers.size()];
  }

  /** Returns the transaction that an operation belongs to, in logarithmic time. */
  public int owner(int op) {
    return Groups.lastAtMost(firstOps, op);
  }

  public byte kind(int op) {
    return (byte) (opKinds[op] & KIND);
  }

  public boolean isRead(int op) {
    return kind(op) == READ || kind(op) == READ_LIST;
  }

  /** Returns whether an operation is the read of a swap, whose write is the next one. */
  public boolean isSwap(int op) {
    return (opKinds[op] & (KIND | SWAP)) == SWAP;
  }

  /** Returns whether some transaction of unknown outcome has a swap. See {@link Assumption}. */
  public boolean hasOpenSwaps() {
    return openSwaps;
  }

  /**
   * Returns whether a read is one of an unknown transaction that is assumed to have taken effect.
   */
  public boolean isAssumed(int op) {
    return (opKinds[op] & BINDS) != 0;
  }

  /** Returns whether a read of a transaction must be explained by every order. */
  public boolean binds(int t, int read) {
    return status(t) == Status.COMMITTED || isAssumed(read);
  }

  /** Returns whether a read is part of a scan. */
  public boolean isScanned(int op) {
    return (opKinds[op] & SCANNED) != 0;
  }

  /** Returns whether a read is of a key that its scan did not return: of null, or of an absence. */
  public boolean isMissed(int op) {
    return (opKinds[op] & MISSED) != 0;
  }

  /** Returns whether a read is a row that fails its scan's condition, or repeats a key. */
  public boolean isStray(int op) {
    return (opKinds[op] & STRAY) != 0;
  }

  /** Returns whether a stray row repeats the key of the operation before it. */
  public boolean isSecondRow(int op) {
    return isStray(op) && op > scans.of(op).firstOp() && opKeys[op - 1] == opKeys[op];
  }

  /** Returns whether a read was made at once with the one before it, by the same scan. */
  public boolean isAtOnce(int op) {
    return (opKinds[op] & AT_ONCE) != 0;
  }

  /** Returns the first operation that is not earlier than a given one. */
  public int firstAtOnce(int op) {
    int first = op;
    while (isAtOnce(first)) {
      first = Math.min(first - 1, scans.of(first).firstOp());
    }
    return first;
  }

  /** Returns whether an operation reads one of the {@link #absences}. */
  public boolean readsAbsence(int op) {
    return isMissed(op) && absences.contains(opValues[op]);
  }

  public int key(int op) {
    return opKeys[op];
  }

  /** Returns one of {@link #lists} for a read of a list, and else one of {@link #versions}. */
  public int value(int op) {
    return opValues[op];
  }

  public boolean hasLists() {
    return !types.lists().isEmpty();
  }

  public boolean isList(int key) {
    return types.lists().get(key);
  }

  /** Returns the version that t0 writes. For a list it stands for {@link #initialList}. */
  public int initialVersion(int key) {
    return types.initialVersions()[key];
  }

  public int initialList(int key) {
    return types.initialLists()[key];
  }

  public Value initialValue(int key) {
    return isList(key)
        ? lists.value(initialList(key), versions)
        : versions.value(initialVersion(key));
  }

  /** Returns an operation on one key; a scan's and a swap's are plain reads and writes here. */
  public Operation operation(int op) {
    return Operations.of(this, op);
  }

  public Transaction transaction(int t) {
    return new TransactionView(this, Objects.checkIndex(t, size()));
  }

  @Override
  public List<Transaction> transactions() {
    return IntStream.range(0, size()).mapToObj(this::transaction).toList();
  }

  @Override
  public Map<Value, Value> initialValues() {
    Map<Value, Value> values = new LinkedHashMap<>();
    for (int key = 0; key < keys.size(); key++) {
      if (initialList(key) != ListValues.EMPTY || !versions.isNull(initialVersion(key))) {
        values.put(keys.get(key), initialValue(key));
      }
    }
    return Collections.unmodifiableMap(values);
  }

  @Override
  public Map<String, List<List<Value>>> conditions() {
    return NamedConditions.listed(this);
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Copies some transactions, with some of their operations, in time linear in what is copied. A
   * scan is narrowed to the keys kept.
   *
   * @param transactions in increasing order, which keeps the order of each session
   */
  public Recording select(int[] transactions, IntPredicate keepOp) {
    return select(transactions, keepOp, (copy, t) -> {});
  }

  /**
   * Copies as {@link #select(int[], IntPredicate)} does, and lets a caller add to each transaction.
   */
  public Recording select(
      int[] transactions, IntPredicate keepOp, ObjIntConsumer<RecordingBuilder> more) {
    return Selection.of(this, transactions, keepOp, more);
  }

  /** Returns the fields of a transaction that its format defines and that may be numbers. */
  public Map<String, @Nullable Object> standardFields(int t) {
    return new TransactionView(this, t).standardFields();
  }
}
