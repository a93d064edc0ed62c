package dev.seriate.solver.internal.json;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.detect.Loader;
import dev.seriate.history.internal.model.Criterion;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Kernel;
import dev.seriate.kernel.internal.Rejected;
import dev.seriate.solver.internal.core.Certifier;
import dev.seriate.solver.internal.core.Suspect;
import dev.seriate.solver.internal.search.Isolations;
import dev.seriate.solver.internal.search.Portfolio;
import dev.seriate.solver.internal.search.task.Outcome;
import dev.seriate.solver.internal.search.task.Task;
import java.util.List;
import java.util.Map;

/** The core of a saved result, with its certificate. What fails here throws {@link Rejected}. */
final class SavedCore {
  private final Map<?, ?> saved;
  private final Recording whole;
  private final Recording core;

  private final Isolation isolation;

  /** Reads a core that is said to violate an isolation. */
  SavedCore(Map<?, ?> saved, Recording whole, Isolation claimed) {
    this.saved = saved;
    this.whole = whole;
    if (!(saved.get("core") instanceof List<?> transactions) || transactions.isEmpty()) {
      throw new Rejected(
          "it says "
              + (claimed == Isolation.SERIALIZABLE ? "not serializable" : "violated")
              + ", but has no core");
    }
    isolation = Shapes.isolation(saved, "confirmedAt");
    if (!claimed.includes(isolation)) {
      throw new Rejected(
          "its core is confirmed at " + isolation + ", which leaves " + claimed + " open");
    } else if (isolation != Isolation.SERIALIZABLE && saved.get("certificate") == null) {
      throw new Rejected("its core has no certificate");
    }
    try {
      core = Loader.loadCore(JsonTrees.write(transactions), whole);
    } catch (InvalidHistoryException e) {
      throw new Rejected("its core is no history: " + e.getMessage());
    }
  }

  Recording history() {
    return core;
  }

  /** Returns the isolation that the certificate is about. */
  Isolation isolation() {
    return isolation;
  }

  boolean isCertified() {
    return saved.get("certificate") != null;
  }

  /** Checks the core at a level, and returns how. The first release saved no certificates. */
  String check(Level level, Budget budget) {
    if (!isCertified()) {
      Kernel.message(Kernel.checkCore(whole, core))
          .ifPresent(
              fault -> {
                throw new Rejected("its " + fault);
              });
      return prove(whole, core, Criterion.of(isolation), level, budget);
    }
    Certificate certificate;
    try {
      certificate = new CertificateJson(core).read(saved.get("certificate"));
    } catch (Rejected e) {
      throw new Rejected(
          Kernel.message(Kernel.checkCore(whole, core))
              .map(fault -> "its " + fault)
              .orElse("its certificate does not fit its core: " + e.getMessage()));
    }
    Kernel.checkViolation(whole, core, isolation, level, certificate)
        .ifPresent(
            fault -> {
              throw new Rejected("its " + fault);
            });
    if (!certificate.method().equals(saved.get("confirmedBy"))) {
      throw Shapes.expected(certificate.method() + " as confirmedBy", saved.get("confirmedBy"));
    }
    return certificate.method();
  }

  /** Makes a certificate for a sub-history, has the kernel check it, and returns its kind. */
  static String prove(
      Recording whole, Recording core, Criterion criterion, Level level, Budget budget) {
    Isolation isolation = criterion.isolation();
    budget.report("making a certificate");
    if (!(Isolations.by(Portfolio.engine(true), isolation)
            .decideAny(Task.aside(NormalForm.of(core), level, budget))
        instanceof Outcome.Refuted refuted)) {
      throw new Rejected(
          criterion.isSerial()
              ? "its core is serializable"
              : "its core is allowed by " + criterion);
    }
    return Certifier.certifyPlainly(
            whole, Suspect.close(core, refuted.conflict(), isolation, level), budget)
        .confirmedBy();
  }
}
