package dev.seriate.protocols;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Level;
import dev.seriate.history.Transaction;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.protocols.internal.Fault;
import dev.seriate.protocols.internal.ProtocolName;
import dev.seriate.protocols.internal.Simulator;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.Shape;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ProtocolsTest {
  private static Verification verify(String protocol, String trace) {
    byte[] json = trace.replace('\'', '"').replace('~', '\n').getBytes(StandardCharsets.UTF_8);
    return Protocols.verify(
        Protocols.named(protocol),
        new HistoryReader().read(new ByteArrayInputStream(json), "in"),
        Level.SERIALIZABLE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      2pl | {'id':1,'ops':[],'locks':[{'key':'x','mode':'read','lock':3,'unlock':2}]} | lock-unlock pairing
      2pl | {'id':1,'ops':[],'locks':[{'key':'x','mode':'read','lock':1,'unlock':2},{'key':'y','mode':'read','lock':3,'unlock':4}]} | two-phase discipline
      2pl | {'id':1,'ops':[['w','x',1]],'locks':[{'key':'x','mode':'read','lock':1,'unlock':2}]} | lock coverage
      2pl | {'id':1,'ops':[],'locks':[{'key':'x','mode':'read','lock':1,'unlock':9},{'key':'x','mode':'write','lock':2,'unlock':3}]}~{'id':2,'ops':[],'locks':[{'key':'x','mode':'write','lock':4,'unlock':5}]} | mutual exclusion
      2pl | {'id':1,'ops':[['w','x',1]],'locks':[{'key':'x','mode':'write','lock':3,'unlock':4}]}~{'id':2,'ops':[['r','x',1]],'locks':[{'key':'x','mode':'read','lock':1,'unlock':2}]} | C-rule
      mvto | {'id':1,'ops':[],'ts':1}~{'id':2,'ops':[],'ts':1} | timestamp uniqueness
      mvto | {'id':1,'ops':[['w','x',1]],'ts':1}~{'id':2,'ops':[['r','x',null]],'ts':2} | version selection
      ssn | {'id':1,'ops':[['w','x',1]],'ct':2}~{'id':2,'ops':[['r','x',1]],'ct':1} | reads from earlier commits
      ssn | {'id':1,'ops':[['r','y',null],['w','x',1]],'ct':1}~{'id':2,'ops':[['r','x',null],['w','y',1]],'ct':2} | certification
      aria | {'id':1,'ops':[],'batch':0,'tid':1}~{'id':2,'ops':[],'batch':0,'tid':1} | tid uniqueness
      aria | {'id':1,'ops':[['w','x',1]],'batch':0,'tid':1}~{'id':2,'ops':[['r','x',1]],'batch':0,'tid':2} | batch snapshot
      aria | {'id':1,'ops':[['r','y',null],['w','x',1]],'batch':0,'tid':1}~{'id':2,'ops':[['r','x',null],['w','y',1]],'batch':0,'tid':2} | dependency exclusivity
      snapchain | {'id':1,'ops':[['w','x',1]],'start':1,'end':4}~{'id':2,'ops':[['r','x',1]],'start':2,'end':5} | visible slot
      snapchain | {'id':1,'ops':[['w','x',1]],'start':1,'end':3}~{'id':2,'ops':[['w','x',2]],'start':2,'end':4}~{'id':3,'ops':[['r','x',2]],'start':5,'end':6} | unique writer of a slot that is read
      snapchain | {'id':1,'ops':[['r','x',null],['w','x',1]],'start':1,'end':3}~{'id':2,'ops':[['w','x',2]],'start':2,'end':4} | sole successor of a read-modify-write
      snapchain | {'id':1,'ops':[['r','y',null],['w','x',1]],'start':1,'end':3}~{'id':2,'ops':[['r','x',null],['w','y',2]],'start':2,'end':4} | consistency of the per-key orders
      """)
  void namesTheBrokenConstraint(String protocol, String trace, String constraint) {
    assertThat(((Verification.Rejected) verify(protocol, trace)).constraint())
        .isEqualTo(constraint);
  }

  @ParameterizedTest
  @EnumSource(ProtocolName.class)
  void aMissingFieldIsBadInputWithItsLine(ProtocolName protocol) {
    assertThatThrownBy(() -> verify(protocol.toString(), "~{'id':1,'ops':[],'ts':'5'}"))
        .isInstanceOf(InvalidHistoryException.class)
        .hasMessageStartingWith("in:2: transaction 1: expected");
  }

  @Test
  void ssnCertifiesExactlyAsThePaperDefines() {
    int certified = 0;
    for (long seed = 0; seed < 1500; seed++) {
      List<Draft> drafts = new ArrayList<>();
      new Simulator(ProtocolName.SSN, Fault.SKIP_CERTIFICATION, new Shape(3, 6, 2, 0.5, 0), seed)
          .run(7, drafts::add);
      History trace = Draft.history(Map.of(), drafts);
      boolean expected = certifiedByDefinition(NormalForm.of(Recording.of(trace)));
      assertThat(
              Protocols.verify(Protocols.named("ssn"), trace, Level.SERIALIZABLE)
                  instanceof Verification.Accepted)
          .as("seed %d", seed)
          .isEqualTo(expected);
      certified += expected ? 1 : 0;
    }
    assertThat(certified).isBetween(150, 1350);
  }

  /** The nodes are in commit order, so a node's number serves as its ct. */
  private static boolean certifiedByDefinition(NormalForm form) {
    int size = form.size();
    boolean[][] anti = new boolean[size][size];
    int[] eta = new int[size];
    Arrays.fill(eta, -1);
    for (int read = 0; read < form.readCount(); read++) {
      int reader = form.reader(read);
      int source = form.sources(read)[0];
      eta[reader] = Math.max(eta[reader], source);
      for (int writer : form.writersOfKey().get(form.readKey(read))) {
        anti[reader][writer] |= writer > source && writer != reader;
        eta[writer] = writer > reader ? Math.max(eta[writer], reader) : eta[writer];
      }
    }
    for (int write = 0; write < form.writeCount(); write++) {
      int node = form.writer(write);
      eta[node] =
          Math.max(
              eta[node],
              Arrays.stream(form.writersOfKey().get(form.writeKey(write)))
                  .filter(other -> other < node)
                  .max()
                  .orElse(-1));
    }
    for (int via = 0; via < size; via++) {
      for (int pair = 0; pair < size * size; pair++) {
        anti[pair / size][pair % size] |= anti[pair / size][via] && anti[via][pair % size];
      }
    }
    return IntStream.range(0, size)
        .allMatch(
            t -> eta[t] < IntStream.range(0, t).filter(other -> anti[t][other]).min().orElse(t));
  }

  @Test
  void aUsersOwnOrderGetsTheSameChecks() {
    History history =
        History.builder()
            .transaction(1)
            .write("x", 1)
            .transaction(2)
            .write("x", 2)
            .transaction(3)
            .read("x", 1)
            .build();
    List<Transaction> all = history.transactions();
    assertThat(
            Protocols.verify(
                trace -> Order.partial(List.of(List.of(all.get(0), all.get(2), all.get(1)))),
                history,
                Level.SERIALIZABLE))
        .isEqualTo(new Verification.Accepted(List.of("1", "3", "2")));
    assertThat(
            ((Verification.Rejected)
                    Protocols.verify(trace -> Order.total(all), history, Level.SERIALIZABLE))
                .constraint())
        .isEqualTo("V-rule (no interposition)");
  }
}
