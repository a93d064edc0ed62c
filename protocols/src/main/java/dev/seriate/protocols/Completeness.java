package dev.seriate.protocols;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.history.Value;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fault;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.protocols.internal.LockRecord;
import dev.seriate.protocols.internal.ProtocolName;
import dev.seriate.workloads.internal.Draft;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Every protocol can run a serial order as it stands, one transaction at a time. */
final class Completeness {
  private Completeness() {}

  static History trace(ProtocolName protocol, Recording history, List<String> ids) {
    int[] order = ids.stream().mapToInt(history::find).toArray();
    Optional<String> fault =
        Arrays.stream(order).anyMatch(t -> t < 0)
            ? Optional.of("it holds an id that the history lacks")
            : Kernel.confirm(
                        history,
                        Question.of(history, Isolation.SERIALIZABLE, Level.SERIALIZABLE),
                        Witness.of(order))
                    instanceof Fault broken
                ? Optional.of(broken.message())
                : Optional.empty();
    if (fault.isPresent()) {
      throw new IllegalArgumentException("expected a serial order, but " + fault.get());
    }
    Trace.requireExpressible(protocol, history);
    List<Draft> drafts = new ArrayList<>();
    for (int t : order) {
      Transaction transaction = history.transaction(t);
      Draft draft = new Draft(transaction.id());
      transaction.operations().stream()
          .filter(op -> changes(op) || transaction.status() == Status.COMMITTED)
          .forEach(draft.operations()::add);
      long position = drafts.size() + 1L;
      draft.setStart(2 * position);
      draft.setEnd(2 * position + 1);
      draft
          .fields()
          .putAll(
              switch (protocol) {
                case TWO_PHASE_LOCKING -> Map.of("locks", locks(draft, position));
                case MVTO -> Map.of("ts", position);
                case SSN -> Map.of("ct", position);
                case ARIA -> Map.of("batch", position - 1, "tid", 0L);
                case SNAPCHAIN -> Map.<String, Object>of();
              });
      drafts.add(draft);
    }
    return Draft.history(history.initialValues(), drafts);
  }

  private static boolean changes(Operation op) {
    return op.kind() != Operation.Kind.READ && op.kind() != Operation.Kind.SCAN;
  }

  private static List<Map<String, Object>> locks(Draft draft, long position) {
    Map<Value, Boolean> written = new LinkedHashMap<>();
    for (Operation op : draft.operations()) {
      if (op.kind() == Operation.Kind.SCAN) {
        ((Value.Items) op.value())
            .elements()
            .forEach(row -> written.putIfAbsent(((Value.Items) row).elements().get(0), false));
      } else {
        written.merge(op.key(), changes(op), Boolean::logicalOr);
      }
    }
    return written.entrySet().stream()
        .map(
            entry ->
                LockRecord.of(entry.getKey(), entry.getValue(), 2 * position, 2 * position + 1))
        .toList();
  }
}
