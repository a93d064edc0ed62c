package dev.seriate.workloads.internal;

import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.notation.NotationWriter;
import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;

/**
 * Writes a serial run as Jepsen would log it. Each transaction is invoked some time before its turn
 * and completes some time after, so that neither the invocations nor the completions give the
 * order.
 */
public final class JepsenWriter {
  /** About how many transactions are under way on each side of the one whose turn it is. */
  private static final int SPREAD = 10;

  private final PrintWriter out;
  private final SplittableRandom random = new SplittableRandom(1);
  private final Deque<Draft> coming = new ArrayDeque<>();
  private final List<Draft> done = new ArrayList<>();
  private final Map<Value, Draft> invoked = new HashMap<>();
  private long index;

  public JepsenWriter(PrintWriter out) {
    this.out = out;
  }

  public void add(Draft draft) {
    if (!invoked.containsKey(process(draft))
        && coming.stream().noneMatch(other -> process(other).equals(process(draft)))
        && random.nextBoolean()) {
      invoke(draft);
    }
    coming.add(draft);
    if (coming.size() > SPREAD) {
      takeTurn();
    }
  }

  public void finish() {
    while (!coming.isEmpty()) {
      takeTurn();
    }
    List.copyOf(done).forEach(this::complete);
  }

  private void takeTurn() {
    Draft draft = coming.remove();
    Draft running = invoked.get(process(draft));
    if (!draft.equals(running)) {
      if (running != null) {
        complete(running);
      }
      invoke(draft);
    }
    done.add(draft);
    if (done.size() > SPREAD) {
      complete(done.get(random.nextInt(done.size())));
    }
  }

  private static Value process(Draft draft) {
    return draft.session().orElse(draft.id());
  }

  private void invoke(Draft draft) {
    invoked.put(process(draft), draft);
    write("invoke", draft);
  }

  private void complete(Draft draft) {
    invoked.remove(process(draft));
    done.remove(draft);
    write(draft.status() == Status.COMMITTED ? "ok" : "info", draft);
  }

  private void write(String type, Draft draft) {
    StringJoiner value = new StringJoiner(" ");
    for (Operation op : draft.operations()) {
      boolean hidden =
          op.kind() == Operation.Kind.READ
              && (!type.equals("ok") || op.value() instanceof Value.Null);
      value.add(
          "[:"
              + NotationWriter.word(op.kind())
              + " "
              + op.key()
              + " "
              + (hidden ? "nil" : op.value().toString().replace(",", ""))
              + "]");
    }
    out.append(
        "{:index "
            + index++
            + ", :type :"
            + type
            + ", :process "
            + process(draft)
            + ", :f :txn, :value ["
            + value
            + "]}\n");
  }
}
