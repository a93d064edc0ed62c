package dev.seriate.solver.internal.json;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Isolation;
import dev.seriate.history.internal.format.detect.Loader;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Confirmed;
import dev.seriate.kernel.internal.Fault;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Refutation;
import dev.seriate.kernel.internal.Rejected;
import dev.seriate.kernel.internal.Ruling;
import dev.seriate.solver.internal.core.Certifier;
import dev.seriate.solver.internal.core.Suspect;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.Search;
import dev.seriate.solver.internal.search.task.Outcome;
import java.util.List;
import java.util.Map;

/** The core of a saved result, with its certificate. What fails here throws {@link Rejected}. */
final class SavedCore {
  private final Map<?, ?> saved;
  private final Recording whole;
  private final Recording core;
  private final Isolation isolation;

  /** Reads a core that is said to violate a question, at any level. */
  SavedCore(Map<?, ?> saved, Recording whole, Question claimed) {
    this.saved = saved;
    this.whole = whole;
    if (!(saved.get("core") instanceof List<?> transactions) || transactions.isEmpty()) {
      throw new Rejected(
          "it says "
              + (claimed.demandsSerialOrder() ? "not serializable" : "violated")
              + ", but has no core");
    }
    isolation = Shapes.isolation(saved, "confirmedAt");
    if (!claimed.isolation().includes(isolation)) {
      throw new Rejected(
          "its core is confirmed at "
              + isolation
              + ", which leaves "
              + claimed.isolation()
              + " open");
    } else if (isolation != Isolation.SERIALIZABLE && !isCertified()) {
      throw new Rejected("its core has no certificate");
    }
    try {
      core = Loader.loadCore(JsonTrees.write(transactions), claimed.timed(whole));
    } catch (InvalidHistoryException e) {
      throw new Rejected("its core is no history: " + e.getMessage());
    }
  }

  Recording history() {
    return core;
  }

  boolean isCertified() {
    return saved.get("certificate") != null;
  }

  /** Confirms the core for a question. The first release saved no certificates. */
  Confirmed check(Question question, Budget budget) {
    Certificate certificate = null;
    String unread = null;
    try {
      certificate = isCertified() ? new CertificateJson(core).read(saved.get("certificate")) : null;
    } catch (Rejected e) {
      unread = "its certificate does not fit its core: " + e.getMessage();
    }
    if (certificate == null) {
      Fault fault = Kernel.checkCore(question.timed(whole), core, question);
      if (fault != null || unread != null) {
        throw new Rejected(fault != null ? "its " + fault.message() : String.valueOf(unread));
      }
      return prove(whole, core, question, budget);
    }
    Ruling ruling =
        Kernel.confirm(whole, question, new Refutation(core, question.at(isolation), certificate));
    if (ruling instanceof Fault fault) {
      throw new Rejected("its " + fault.message());
    } else if (!certificate.method().equals(saved.get("confirmedBy"))) {
      throw Shapes.expected(certificate.method() + " as confirmedBy", saved.get("confirmedBy"));
    }
    return (Confirmed) ruling;
  }

  /** Makes a certificate for a sub-history, and takes it through the gate. */
  static Confirmed prove(Recording whole, Recording core, Question question, Budget budget) {
    budget.report("making a certificate");
    Recording posed = question.posedTo(core);
    if (!(Search.aside(posed, Portfolio.AUTOMATIC, budget).decide(question)
        instanceof Outcome.Refuted refuted)) {
      throw new Rejected(
          question.isSerializability()
              ? "its core is serializable"
              : "its core is allowed by " + question.name());
    }
    return new Certifier(whole, question, budget)
        .certifyPlainly(Suspect.close(posed, refuted.conflict(), question))
        .confirmed();
  }
}
