package dev.seriate.history.internal.model;

import dev.seriate.history.History;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Level;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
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
 */
public final class Recording implements History {
  public static final byte READ = 0;
  public static final byte WRITE = 1;
  public static final byte APPEND = 2;
  public static final byte READ_LIST = 3;

  private final Names keys;
  private final Names sessions;
  private final Versions versions;
  private final ListValues lists;
  private final KeyTypes types;
  private final Header[] headers;
  private final Object2IntOpenHashMap<String> ids;
  private final int[] firstOps;
  private final byte[] opKinds;
  private final int[] opKeys;
  private final int[] opValues;
  private final List<String> warnings;
  private final int committed;
  private final boolean timed;

  Recording(RecordingBuilder builder, KeyTypes types) {
    this.types = types;
    keys = builder.keys;
    sessions = builder.sessions;
    versions = builder.versions;
    lists = builder.lists;
    headers = builder.headers.toArray(new Header[0]);
    ids = builder.ids;
    firstOps = builder.firstOps.toIntArray();
    opKinds = builder.opKinds;
    opKeys = builder.opKeys;
    opValues = builder.opValues;
    warnings = List.copyOf(builder.warnings);
    int count = 0;
    boolean anyTime = false;
    for (Header header : headers) {
      count += header.status == Status.COMMITTED ? 1 : 0;
      anyTime |= header.hasStart || header.hasEnd;
    }
    committed = count;
    timed = anyTime;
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
    return headers.length;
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

  /** Returns whether any transaction has a start or an end. */
  public boolean hasTimes() {
    return timed;
  }

  /** Refuses a history about which a level has nothing to say. */
  public void requireCheckable(Level level) {
    if (size() == 0) {
      throw new InvalidHistoryException("expected at least one transaction, found none");
    } else if (level == Level.STRICT && !timed) {
      throw new InvalidHistoryException(
          "the strict level needs start and end times, and this history has none; use the session level");
    }
  }

  Header header(int t) {
    return headers[t];
  }

  public Value id(int t) {
    return headers[t].id;
  }

  /** Returns the transaction whose id has this text, or -1. */
  public int find(String id) {
    return ids.getInt(id);
  }

  public Status status(int t) {
    return headers[t].status;
  }

  /** Returns the transaction's session, or -1. */
  public int session(int t) {
    return headers[t].session;
  }

  /** Returns the start, or the least long, which no end precedes, if there is none. */
  public long start(int t) {
    return headers[t].hasStart ? headers[t].start : Long.MIN_VALUE;
  }

  /** Returns the end, or the greatest long, which no start follows, if there is none. */
  public long end(int t) {
    return headers[t].hasEnd ? headers[t].end : Long.MAX_VALUE;
  }

  /** Names a transaction at the head of an error message, with its file and place. */
  public String describe(int t) {
    return headers[t].describe();
  }

  public int firstOp(int t) {
    return firstOps[t];
  }

  public int opCount() {
    return firstOps[headers.length];
  }

  /** Returns the transaction that an operation belongs to, in logarithmic time. */
  public int owner(int op) {
    return Groups.lastAtMost(firstOps, op);
  }

  public byte kind(int op) {
    return opKinds[op];
  }

  public boolean isRead(int op) {
    return opKinds[op] == READ || opKinds[op] == READ_LIST;
  }

  public int key(int op) {
    return opKeys[op];
  }

  /** Returns one of {@link #lists} for a read of a list, and else one of {@link #versions}. */
  public int value(int op) {
    return opValues[op];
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
    return isList(key) ? listValue(initialList(key)) : versions.value(initialVersion(key));
  }

  public Operation operation(int op) {
    Operation.Kind kind =
        switch (opKinds[op]) {
          case WRITE -> Operation.Kind.WRITE;
          case APPEND -> Operation.Kind.APPEND;
          default -> Operation.Kind.READ;
        };
    Value value = opKinds[op] == READ_LIST ? listValue(opValues[op]) : versions.value(opValues[op]);
    return new Operation(
        kind, keys.get(opKeys[op]), types.nullReads().get(op) ? Value.NULL : value);
  }

  private Value listValue(int list) {
    return new Value.Items(Arrays.stream(lists.elements(list)).mapToObj(versions::value).toList());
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
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Copies some transactions, with some of their operations, in time linear in what is copied.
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
    RecordingBuilder copy = new RecordingBuilder();
    for (int t : transactions) {
      Header header = headers[t];
      copy.begin(header.id, header.source, header.place);
      copy.status(header.status);
      copy.jepsenLabels(header.clock, header.indexed);
      if (header.fields != null) {
        copy.fields(header.fields);
      }
      if (header.session >= 0) {
        copy.session(sessions.get(header.session));
      }
      if (header.hasStart) {
        copy.start(header.start);
      }
      if (header.hasEnd) {
        copy.end(header.end);
      }
      for (int op = firstOps[t]; op < firstOps[t + 1]; op++) {
        if (keepOp.test(op)) {
          copy.initial(copy.key(keys.get(opKeys[op])), initialValue(opKeys[op]));
          copy.operation(operation(op));
        }
      }
      more.accept(copy, t);
    }
    return copy.build();
  }

  /**
   * Returns the fields of a transaction's record that the format itself defines and that may be
   * numbers; {@link Transaction#fields} has the others.
   */
  public Map<String, @Nullable Object> standardFields(int t) {
    Header header = headers[t];
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    if (header.id instanceof Value.Int number) {
      fields.put(header.indexed ? "index" : "id", number.value());
    }
    if (header.clock >= 0) {
      fields.put("time", header.clock);
    }
    if (header.hasStart) {
      fields.put("start", header.start);
    }
    if (header.hasEnd) {
      fields.put("end", header.end);
    }
    return fields;
  }
}
