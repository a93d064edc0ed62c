package dev.seriate.protocols.internal;

import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.Programs;
import dev.seriate.workloads.internal.Shape;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Interleaves the steps of concurrent sessions at random, under a protocol's mechanism. */
public final class Simulator {
  /** With this many aborts in a row, the workload is too contended ever to finish. */
  private static final int MOST_ABORTS_IN_A_ROW = 200_000;

  private final Mechanism mechanism;
  private final Programs programs;
  private final SplittableRandom random;
  private final @Nullable Running[] sessions;
  private long now;
  private long begun;
  private long values;

  /** How many transactions committed and aborted. */
  public record Summary(long commits, long aborts) {}

  /** Prepares a run that a seed fixes. The fault, if any, must be one of the protocol's. */
  public Simulator(ProtocolName protocol, @Nullable Fault fault, Shape workload, long seed) {
    mechanism =
        switch (protocol) {
          case TWO_PHASE_LOCKING -> new LockManager(fault);
          case MVTO -> new TimestampStore(fault);
          case SSN -> new SafetyNet(fault);
          case ARIA -> new BatchExecutor(fault, workload.sessions());
          case SNAPCHAIN -> new ViewChains(fault);
        };
    programs = new Programs(workload);
    random = new SplittableRandom(seed);
    sessions = new Running[workload.sessions()];
  }

  /** Runs until a number of transactions have committed, reporting each that ends either way. */
  public Summary run(long transactions, Consumer<Draft> sink) {
    long commits = 0;
    long aborts = 0;
    for (int inARow = 0; commits < transactions && inARow < MOST_ABORTS_IN_A_ROW; ) {
      Draft ended = step(random.nextInt(sessions.length));
      if (ended != null) {
        boolean committed = ended.status() == Status.COMMITTED;
        commits += committed ? 1 : 0;
        aborts += committed ? 0 : 1;
        inARow = committed ? 0 : inARow + 1;
        sink.accept(ended);
      }
    }
    return new Summary(commits, aborts);
  }

  /** Advances one session. Returns its transaction if that ended. */
  private @Nullable Draft step(int session) {
    now += 2;
    Running running = sessions[session];
    if (running == null) {
      Draft draft = new Draft("t" + ++begun);
      draft.setSession(session);
      draft.setStart(now);
      sessions[session] = new Running(draft, now, programs.next(random));
      return null;
    }
    boolean committing = running.step == running.program.size();
    Mechanism.Answer answer =
        committing
            ? mechanism.commit(running, now)
            : access(running, running.program.get(running.step));
    if (answer == Mechanism.Answer.WAIT || (answer == Mechanism.Answer.PROCEED && !committing)) {
      return null;
    }
    mechanism.finish(running, now);
    running.draft.setStatus(answer == Mechanism.Answer.PROCEED ? Status.COMMITTED : Status.ABORTED);
    running.draft.setEnd(now);
    sessions[session] = null;
    return running.draft;
  }

  private Mechanism.Answer access(Running running, Programs.Access access) {
    int key = access.key();
    Value known = running.writes.getOrDefault(key, running.reads.get(key));
    Mechanism.Answer answer =
        known != null && !access.write()
            ? Mechanism.Answer.PROCEED
            : mechanism.admit(running, access, now);
    if (answer == Mechanism.Answer.PROCEED) {
      running.step++;
      if (access.write()) {
        running.writes.put(key, new Value.Int(++values));
        running.draft.add(Operation.Kind.WRITE, key, values);
      } else {
        running.draft.add(
            Operation.Kind.READ,
            key,
            known != null
                ? known
                : running.reads.computeIfAbsent(key, first -> mechanism.read(running, key, now)));
      }
    }
    return answer;
  }
}
