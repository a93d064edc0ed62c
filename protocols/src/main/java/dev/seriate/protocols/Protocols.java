package dev.seriate.protocols;

import dev.seriate.encodings.internal.order.Breach;
import dev.seriate.encodings.internal.order.CvRules;
import dev.seriate.history.History;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Witness;
import dev.seriate.protocols.internal.ProtocolName;
import java.util.Arrays;
import java.util.List;

/** The five protocols of the CV-rules paper, and the check that any protocol's order gets. */
public final class Protocols {
  private Protocols() {}

  public static Protocol named(String name) {
    ProtocolName protocol = ProtocolName.of(name);
    return history -> {
      Trace.requireExpressible(protocol, Recording.of(history));
      Trace trace = new Trace(history);
      return switch (protocol) {
        case TWO_PHASE_LOCKING -> new TwoPhaseLocking(trace).order();
        case MVTO -> Mvto.order(trace);
        case SSN -> new Ssn(trace).order();
        case ARIA -> new Aria(trace).order();
        case SNAPCHAIN -> new SnapChain(trace).order();
      };
    };
  }

  /**
   * Has a protocol build its order, then checks C-rule and V-rule on it and replays it.
   *
   * @throws InvalidHistoryException if the trace lacks a field that the protocol needs, or has a
   *     scan that it cannot express
   */
  public static Verification verify(Protocol protocol, History trace, Level level) {
    Recording history = Recording.of(trace);
    if (history.size() == 0 || (level == Level.STRICT && !history.hasTimes())) {
      throw new InvalidHistoryException(
          "expected at least one transaction, and at the strict level times");
    }
    CvRules.Verdict verdict;
    try {
      verdict = protocol.order(trace).check(history, level);
    } catch (ConstraintViolation e) {
      return new Verification.Rejected(e.constraint(), String.valueOf(e.getMessage()));
    }
    Breach breach = verdict.breach();
    if (breach != null) {
      return new Verification.Rejected(breach.rule().toString(), breach.message());
    }
    Kernel.require(
        history, Question.of(history, Isolation.SERIALIZABLE, level), Witness.of(verdict.order()));
    return new Verification.Accepted(
        Arrays.stream(verdict.order()).mapToObj(t -> history.id(t).toString()).toList());
  }

  /**
   * Builds, from a serial order of a history, a trace that one of the five protocols accepts: the
   * paper's completeness construction. It holds the order's transactions, as committed.
   *
   * @throws IllegalArgumentException if the ids are not a serial order of the history
   */
  public static History trace(String name, History history, List<String> order) {
    return Completeness.trace(ProtocolName.of(name), Recording.of(history), order);
  }
}
