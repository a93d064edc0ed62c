package dev.seriate.jdbc.internal;

import dev.seriate.history.Condition;
import dev.seriate.history.History;
import dev.seriate.history.Operation;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.Range;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.Counterexample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some transactions of a core as statements, and the table that they start on.
 *
 * <p>Without scans, keys and values are numbered afresh. A scan's condition needs them as they were
 * recorded.
 */
final class Plan {
  /** More transactions have too many schedules, and nobody would type them. */
  private static final int MOST_SESSIONS = 5;

  final List<List<Step>> programs = new ArrayList<>();
  final Map<Integer, @Nullable Long> initial = new TreeMap<>();
  final List<Sight> sights = new ArrayList<>();
  final boolean lists;

  private final Recording whole;
  private final List<Transaction> members;
  private final boolean scans;
  private final Map<Value, Integer> keys = new HashMap<>();
  private final Set<Integer> inserted = new HashSet<>();
  private long written;

  /** Whether the step at a place of a session saw the change of another session to its key. */
  record Sight(int session, int place, int writer, boolean saw) {}

  private Plan(Recording whole, History core, List<Transaction> members) {
    this.whole = whole;
    this.members = members;
    lists = Recording.of(core).hasLists();
    scans = operations(members).anyMatch(op -> op.kind() == Operation.Kind.SCAN);
    operations(members).forEach(this::addInitial);
    for (int session = 0; session < members.size(); session++) {
      addProgram(session);
    }
  }

  /**
   * Returns a plan for the transactions of the cycle and one for the whole core, as far as the
   * table can hold them.
   */
  static List<Plan> of(History whole, Counterexample violation) {
    List<Transaction> all = violation.core().transactions();
    List<Transaction> cycle =
        violation.steps().stream()
            .filter(step -> step.role().equals("conclusion"))
            .flatMap(step -> step.orderings().stream())
            .map(ordering -> ordering.from())
            .distinct()
            .sorted()
            .map(all::get)
            .toList();
    return (cycle.isEmpty() || cycle.size() == all.size() ? Stream.of(all) : Stream.of(cycle, all))
        .filter(
            members -> members.size() <= MOST_SESSIONS && fitsTable(Recording.of(violation.core())))
        .map(members -> new Plan(Recording.of(whole), violation.core(), members))
        .toList();
  }

  private static Stream<Operation> operations(List<Transaction> transactions) {
    return transactions.stream().flatMap(t -> t.operations().stream());
  }

  /** The table has integer keys, and values that are all lists or all integers. */
  private static boolean fitsTable(Recording core) {
    if (core.hasLists()) {
      return IntStream.range(0, core.keys().size()).allMatch(core::isList);
    }
    return core.scans().isEmpty()
        || (IntStream.range(0, core.keys().size())
                .allMatch(
                    key ->
                        core.keys().get(key) instanceof Value.Int number
                            && number.value() == (int) number.value())
            && IntStream.range(0, core.opCount())
                .filter(op -> !core.isMissed(op))
                .mapToObj(op -> core.operation(op).value())
                .allMatch(value -> value instanceof Value.Int || value instanceof Value.Null)
            && core.scans().all().stream()
                .allMatch(scan -> scan.asked().fields() == null && scan.asked().where() == null));
  }

  private int key(Value key) {
    return scans && key instanceof Value.Int number
        ? (int) number.value()
        : keys.computeIfAbsent(key, fresh -> keys.size() + 1);
  }

  private long value(Value value) {
    return scans && value instanceof Value.Int number ? number.value() : 10 * ++written;
  }

  /**
   * Returns what an operation saw, as reads. A core's scan is of one key, and a miss reads null.
   */
  private static List<Operation> seen(Operation op) {
    return switch (op.kind()) {
      case READ -> List.of(op);
      case CAS -> List.of(read(op.key(), items(op.value()).get(0)));
      case SCAN ->
          items(op.value()).isEmpty()
              ? List.of(read(Filter.of(op.key()).keys().low(), Value.NULL))
              : items(op.value()).stream()
                  .map(row -> read(items(row).get(0), items(row).get(1)))
                  .toList();
      default -> List.of();
    };
  }

  private static Operation read(Value key, Value value) {
    return new Operation(Operation.Kind.READ, key, value);
  }

  private static List<Value> items(Value list) {
    return list instanceof Value.Items items ? items.elements() : List.of();
  }

  /** Returns the values that some transactions leave in a key, or append to it. */
  private static List<Value> left(List<Transaction> transactions, Value key) {
    return operations(transactions)
        .filter(
            op ->
                op.kind() != Operation.Kind.READ
                    && op.kind() != Operation.Kind.SCAN
                    && op.key().equals(key))
        .map(op -> op.kind() == Operation.Kind.CAS ? items(op.value()).get(1) : op.value())
        .toList();
  }

  /**
   * With scans, a row is there at first if it was read as somebody else left it, or is only
   * deleted.
   */
  private void addInitial(Operation op) {
    if (!scans) {
      initial.put(key(op.key()), lists ? null : Long.valueOf(0));
      return;
    }
    if (op.kind() == Operation.Kind.DELETE
        && left(members, op.key()).stream().allMatch(Value.NULL::equals)) {
      initial.putIfAbsent(key(op.key()), 0L);
    }
    for (Operation read : seen(op)) {
      if (read.value() instanceof Value.Int number && !left(members, read.key()).contains(number)) {
        initial.put(key(read.key()), number.value());
      }
    }
  }

  private void addProgram(int session) {
    Transaction member = members.get(session);
    List<Step> program = new ArrayList<>();
    for (int place = 0; place < member.operations().size(); place++) {
      Operation op = member.operations().get(place);
      Step step = step(session, op, String.valueOf(member.notes(place).get("sql")));
      // A core has a part for each key of a scan, and they are one statement.
      if (step.kind() != Step.Kind.SCAN
          || program.isEmpty()
          || !program.get(program.size() - 1).equals(step)) {
        program.add(step);
      }
      for (Operation read : seen(op)) {
        addSights(session, program.size() - 1, read);
      }
      if (op.kind() == Operation.Kind.CAS) {
        program.add(
            new Step(
                session, Step.Kind.UPDATE, key(op.key()), value(items(op.value()).get(1)), null));
      }
    }
    program.add(Step.commit(session));
    programs.add(program);
  }

  private void addSights(int session, int place, Operation read) {
    for (int writer = 0; writer < members.size(); writer++) {
      List<Value> values = left(List.of(members.get(writer)), read.key());
      if (writer != session && !values.isEmpty()) {
        sights.add(
            new Sight(
                session,
                place,
                writer,
                lists
                    ? items(read.value()).contains(values.get(0))
                    : values.contains(read.value())));
      }
    }
  }

  /**
   * An UPDATE or a DELETE that matched no row is recorded as a read, but need not see what a SELECT
   * sees.
   */
  private Step step(int session, Operation op, String sql) {
    if (op.kind() == Operation.Kind.SCAN) {
      return new Step(
          session, Step.Kind.SCAN, 0, 0, asked(members.get(session), Filter.of(op.key())));
    }
    int key = key(op.key());
    Step.Kind kind =
        switch (op.kind()) {
          case APPEND -> Step.Kind.APPEND;
          case DELETE -> Step.Kind.DELETE;
          case WRITE ->
              !initial.containsKey(key) && inserted.add(key) ? Step.Kind.INSERT : Step.Kind.UPDATE;
          default ->
              lists
                  ? Step.Kind.READ_LIST
                  : sql.startsWith("UPDATE")
                      ? Step.Kind.UPDATE
                      : sql.startsWith("DELETE") ? Step.Kind.DELETE : Step.Kind.READ;
        };
    return new Step(
        session,
        kind,
        key,
        kind == Step.Kind.READ || kind == Step.Kind.READ_LIST ? 0 : value(op.value()),
        null);
  }

  /** Returns the whole condition of which a core has kept one key. */
  private Condition asked(Transaction member, Filter part) {
    return whole.transaction(whole.find(member.id().toString())).operations().stream()
        .filter(op -> op.kind() == Operation.Kind.SCAN)
        .filter(
            op ->
                Filter.of(op.key()).withKeys(Range.ALL).equals(part.withKeys(Range.ALL))
                    && (part.keys().isAll()
                        || Filter.of(op.key()).keys().contains(part.keys().low())))
        .map(Condition::of)
        .findFirst()
        .orElseGet(
            () ->
                Condition.of(
                    new Operation(
                        Operation.Kind.SCAN, part.toValue(), new Value.Items(List.of()))));
  }

  /**
   * Draws a schedule. Where it can, a read follows the commits that it saw and precedes those that
   * it missed, and no change waits for a lock.
   *
   * @param care the chance that each step heeds that
   */
  List<Step> schedule(SplittableRandom random, double care) {
    int[] done = new int[programs.size()];
    List<Step> schedule = new ArrayList<>();
    while (true) {
      List<Integer> ready =
          IntStream.range(0, done.length)
              .filter(session -> !hasEnded(session, done))
              .boxed()
              .toList();
      if (ready.isEmpty()) {
        return schedule;
      }
      if (random.nextDouble() < care) {
        ready =
            preferring(
                preferring(ready, session -> keepsSights(session, done)),
                session -> isFree(session, done));
      }
      int session = ready.get(random.nextInt(ready.size()));
      schedule.add(programs.get(session).get(done[session]++));
    }
  }

  private static List<Integer> preferring(List<Integer> sessions, IntPredicate test) {
    List<Integer> better = sessions.stream().filter(test::test).toList();
    return better.isEmpty() ? sessions : better;
  }

  private boolean hasEnded(int session, int[] done) {
    return done[session] == programs.get(session).size();
  }

  private boolean keepsSights(int session, int[] done) {
    boolean commits = done[session] == programs.get(session).size() - 1;
    return sights.stream()
        .noneMatch(
            sight ->
                sight.saw
                    ? sight.session == session
                        && sight.place == done[session]
                        && !hasEnded(sight.writer, done)
                    : commits && sight.writer == session && done[sight.session] <= sight.place);
  }

  private boolean isFree(int session, int[] done) {
    Step next = programs.get(session).get(done[session]);
    return !next.isChange()
        || IntStream.range(0, done.length)
            .filter(other -> other != session && !hasEnded(other, done))
            .noneMatch(
                other ->
                    programs.get(other).subList(0, done[other]).stream()
                        .anyMatch(step -> step.isChange() && step.key() == next.key()));
  }
}
