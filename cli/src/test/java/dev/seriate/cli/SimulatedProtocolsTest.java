package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.History;
import dev.seriate.history.Level;
import dev.seriate.history.Operation;
import dev.seriate.history.Status;
import dev.seriate.history.Transaction;
import dev.seriate.protocols.Protocols;
import dev.seriate.protocols.Verification;
import dev.seriate.protocols.internal.Fault;
import dev.seriate.protocols.internal.ProtocolName;
import dev.seriate.protocols.internal.Simulator;
import dev.seriate.solver.Result;
import dev.seriate.solver.Seriate;
import dev.seriate.testing.RandomHistories;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The simulators, the protocol checks and the solver, against each other. */
class SimulatedProtocolsTest {
  private static History simulate(ProtocolName protocol, Fault fault, long seed) {
    Random random = new Random(seed * 7919);
    Shape workload =
        new Shape(
            2 + random.nextInt(6),
            3 + random.nextInt(20),
            1 + random.nextInt(5),
            0.2 + 0.6 * random.nextDouble(),
            random.nextInt(2));
    List<Draft> drafts = new ArrayList<>();
    assertThat(new Simulator(protocol, fault, workload, seed).run(60, drafts::add).commits())
        .isEqualTo(60);
    return Draft.history(Map.of(), drafts);
  }

  private static Verification verify(ProtocolName protocol, History trace) {
    return Protocols.verify(Protocols.named(protocol.toString()), trace, Level.SERIALIZABLE);
  }

  private static List<String> order(ProtocolName protocol, History trace) {
    return ((Verification.Accepted) verify(protocol, trace)).order();
  }

  private static List<Transaction> committed(History trace) {
    return trace.transactions().stream().filter(t -> t.status() == Status.COMMITTED).toList();
  }

  @ParameterizedTest
  @EnumSource(ProtocolName.class)
  void everyRunIsAcceptedAndTheSolverAgrees(ProtocolName protocol) {
    int aborts = 0;
    for (long seed = 0; seed < 300; seed++) {
      History trace = simulate(protocol, null, seed);
      assertThat(verify(protocol, trace))
          .as("seed %d", seed)
          .isInstanceOf(Verification.Accepted.class);
      assertThat(new Seriate().check(trace)).isInstanceOf(Result.Serializable.class);
      aborts += trace.transactions().size() - trace.committed();
    }
    assertThat(aborts).isGreaterThan(300);
  }

  @ParameterizedTest
  @EnumSource(Fault.class)
  @Tag("slow")
  void eachFaultIsCaughtAndSometimesBreaksSerializability(Fault fault) {
    ProtocolName protocol =
        Arrays.stream(ProtocolName.values())
            .filter(name -> name.faults().contains(fault))
            .findFirst()
            .orElseThrow();
    int refuted = 0;
    for (long seed = 0; seed < 80; seed++) {
      History trace = simulate(protocol, fault, seed);
      if (new Seriate().check(trace) instanceof Result.Violation) {
        assertThat(verify(protocol, trace)).isInstanceOf(Verification.Rejected.class);
        refuted++;
      }
    }
    assertThat(refuted).isGreaterThan(4);
  }

  @ParameterizedTest
  @EnumSource(ProtocolName.class)
  @Tag("slow")
  void everySerializableHistoryHasATrace(ProtocolName protocol) {
    int traces = 0;
    for (long seed = 0; seed < 2500; seed++) {
      History history = RandomHistories.any(seed);
      if (new Seriate().check(history) instanceof Result.Serializable witness) {
        assertThat(order(protocol, Protocols.trace(protocol.toString(), history, witness.order())))
            .as("seed %d", seed)
            .isEqualTo(witness.order());
        traces++;
      }
    }
    assertThat(traces).isGreaterThan(500);
  }

  @ParameterizedTest
  @EnumSource(names = {"SSN", "ARIA"})
  void theOrderAtTimesGoesAgainstTheProtocolsOwnNumbers(ProtocolName protocol) {
    History trace = simulate(protocol, null, 3);
    Comparator<Transaction> byNumbers =
        protocol == ProtocolName.SSN
            ? Comparator.comparing(t -> (Long) t.fields().get("ct"))
            : Comparator.comparing(
                t -> 100 * (Long) t.fields().get("batch") + (Long) t.fields().get("tid"));
    assertThat(order(protocol, trace))
        .isNotEqualTo(
            committed(trace).stream().sorted(byNumbers).map(t -> t.id().toString()).toList());
  }

  @Test
  void anAriaBatchAtTimesHasTwoWritersOfAKey() {
    List<List<Object>> writes =
        committed(simulate(ProtocolName.ARIA, null, 3)).stream()
            .flatMap(
                t ->
                    t.operations().stream()
                        .filter(op -> op.kind() == Operation.Kind.WRITE)
                        .map(op -> List.of(t.fields().get("batch"), op.key()))
                        .distinct())
            .toList();
    assertThat(new HashSet<>(writes).size()).isLessThan(writes.size());
  }

  /** Ties in the extension go by the listing, so two listings expose the unordered pairs. */
  @ParameterizedTest
  @EnumSource(names = {"TWO_PHASE_LOCKING", "SNAPCHAIN"})
  void partialOrdersLeavePairsUnordered(ProtocolName protocol) {
    History trace = simulate(protocol, null, 3);
    List<Transaction> reversed = new ArrayList<>(trace.transactions());
    Collections.reverse(reversed);
    List<String> other = order(protocol, Draft.history(Map.of(), reversed));
    assertThat(order(protocol, trace))
        .containsExactlyInAnyOrderElementsOf(other)
        .isNotEqualTo(other);
  }
}
