package dev.seriate.history.internal.format.research;

import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Chunk;
import dev.seriate.history.internal.format.FastPath;
import dev.seriate.history.internal.format.LineScanner;
import dev.seriate.history.internal.format.PendingOps;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.format.Tokenizer;
import dev.seriate.history.internal.model.Groups;
import dev.seriate.history.internal.model.OpColumns;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads Plume's text: one operation a line. The lines of a transaction need not be adjacent. */
public final class PlumeReader implements FastPath.Format {
  private static final long ABORTED_WRITES = -1;

  /** So many values are numbered together, so that their cache misses overlap. */
  private static final int BATCH = 64;

  private final Reading reading;
  private final RecordingBuilder builder;

  /** The transactions in the order of their first lines. */
  private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();

  private final List<Header> transactions = new ArrayList<>();
  private @Nullable Header latest;

  /** The operations in the order of the file, in runs of one transaction each. */
  private final OpColumns ops = new OpColumns();

  private final IntArrayList runStarts = new IntArrayList();
  private final IntArrayList runOwners = new IntArrayList();

  /** The keys and values of the last operations, which have no versions yet. */
  private final int[] keys = new int[BATCH];

  private final long[] values = new long[BATCH];
  private int pending;

  /** The first transaction, as long as it has only written zeros, and the keys of those. */
  private @Nullable Header load;

  private final IntArrayList loaded = new IntArrayList();

  private record Header(long id, long line, long session) {}

  public PlumeReader(Reading reading) {
    this.reading = reading;
    builder = reading.builder();
  }

  public void read(TextInput text) throws IOException {
    FastPath.read(text, this);
    boolean whole = LineScanner.forEachLine(text, reading, this::readLine);
    numberPending();
    // The lost line may have been part of it.
    long lost = whole || latest == null ? ABORTED_WRITES : latest.id;
    Groups runs = Groups.ofIndexes(transactions.size(), runOwners.elements(), runOwners.size());
    runStarts.add(ops.size());
    if (load != null && transactions.size() > 1 && load.id != lost) {
      declareLoaded();
    } else {
      load = null;
    }
    if (load == null && runOwners.size() == transactions.size()) {
      // Each transaction's lines are adjacent, so its operations already lie where they belong.
      builder.buildIn(ops);
    } else {
      builder.reserve(ops.size());
    }
    for (int t = 0; t < transactions.size(); t++) {
      Header header = transactions.get(t);
      if ((load == null || header.id != load.id) && (header.id != lost || lost == ABORTED_WRITES)) {
        add(header, runs, t);
      }
    }
  }

  /** As a transaction, the load could be ordered later, and explain stale reads of 0 as a reset. */
  private void declareLoaded() {
    Value zero = new Value.Int(0);
    if (!builder.defaultInitial().equals(zero)) {
      for (int i = 0; i < loaded.size(); i++) {
        builder.initial(loaded.getInt(i), zero);
      }
    }
  }

  private void noteLoad(byte kind, int key, boolean zero) {
    if (kind == Recording.WRITE && zero) {
      loaded.add(key);
    } else {
      load = null;
    }
  }

  private void add(Header header, Groups runs, int t) {
    builder.begin(new Value.Int(header.id), reading.source(), header.line);
    if (header.id == ABORTED_WRITES) {
      builder.status(Status.ABORTED);
    } else {
      builder.session(new Value.Int(header.session));
    }
    for (int i = runs.start(t); i < runs.end(t); i++) {
      builder.addAll(ops, runStarts.getInt(runs.item(i)), runStarts.getInt(runs.item(i) + 1));
    }
  }

  @Override
  public Tokenizer tokenizer() {
    return new PlumeTokenizer();
  }

  @Override
  public void expect(double factor) {
    ops.expect(factor);
  }

  @Override
  public boolean takeTokens(Chunk chunk, int from, int to, long line) {
    long[] tokens = chunk.tokens;
    enter(tokens[from + 4], tokens[from + 3], line);
    keys[pending] = builder.key(tokens[from + 1]);
    values[pending] = tokens[from + 2];
    ops.add((byte) tokens[from], keys[pending], 0);
    if (load != null && latest != null && load.id == latest.id) {
      noteLoad((byte) tokens[from], keys[pending], values[pending] == 0);
    }
    if (++pending == BATCH) {
      numberPending();
    }
    return true;
  }

  private void numberPending() {
    builder.prefetch(keys, values, pending);
    for (int i = 0; i < pending; i++) {
      ops.setValue(ops.size() - pending + i, builder.version(keys[i], values[i]));
    }
    pending = 0;
  }

  @Override
  public boolean takeText(String text, long line) {
    LineScanner scanner =
        new LineScanner(
            text.substring(0, text.length() - (text.endsWith("\r\n") ? 2 : 1)), line, reading);
    if (!scanner.atEnd()) {
      readLine(scanner);
    }
    return true;
  }

  private void readLine(LineScanner line) {
    numberPending();
    String word = line.word("r or w");
    byte kind = PendingOps.kind(word);
    if (kind != Recording.READ && kind != Recording.WRITE) {
      throw reading.expected(line.number(), "r or w", word);
    }
    line.require('(', "(");
    int key = builder.key(line.wideInteger("an integer as the key"));
    line.require(',', "a comma after the key");
    int version = builder.version(key, line.wideInteger("an integer as the value"));
    line.require(',', "a comma after the value");
    long session = line.integer("an integer as the session");
    line.require(',', "a comma after the session");
    long id = line.integer("an integer as the transaction");
    line.require(')', ") after the transaction");
    if (!line.atEnd()) {
      throw line.expected("one operation a line");
    }
    enter(id, session, line.number());
    ops.add(kind, key, version);
    if (load != null && latest != null && load.id == latest.id) {
      noteLoad(kind, key, builder.versions().value(version).equals(new Value.Int(0)));
    }
  }

  /** Makes a transaction the one that the next operation belongs to. */
  private void enter(long id, long session, long line) {
    Header header = latest == null || latest.id != id ? startRun(id, session, line) : latest;
    if (header.session != session && id != ABORTED_WRITES) {
      throw reading.expected(
          line,
          "transaction " + id + " to stay in session " + header.session,
          "session " + session);
    }
    latest = header;
  }

  private Header startRun(long id, long session, long line) {
    int number = numbers.getOrDefault(id, transactions.size());
    if (number == transactions.size()) {
      numbers.put(id, number);
      transactions.add(new Header(id, line, session));
      if (id != ABORTED_WRITES && number == (numbers.containsKey(ABORTED_WRITES) ? 1 : 0)) {
        load = transactions.get(number);
      }
    }
    runStarts.add(ops.size());
    runOwners.add(number);
    return transactions.get(number);
  }
}
