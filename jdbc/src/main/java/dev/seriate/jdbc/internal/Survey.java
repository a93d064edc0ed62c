package dev.seriate.jdbc.internal;

import dev.seriate.harness.Workload;
import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.IdleRun;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.report.internal.SurveyReport;
import dev.seriate.solver.AnomalyKind;
import dev.seriate.solver.Classification;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import dev.seriate.workloads.internal.Shape;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Runs each workload at each of a database's settings, and notes what was kept and what was seen.
 */
public final class Survey {
  /** Each run, and each check, stops here. */
  private static final Duration LONGEST_RUN = Duration.ofSeconds(2);

  private static final Duration LONGEST_CHECK = Duration.ofSeconds(20);

  private Survey() {}

  /**
   * Surveys at the session level.
   *
   * @param transactions the most for each workload at each setting
   * @throws DatabaseException if a run cannot begin, or is spoilt
   */
  public static SurveyReport of(
      Database database, Shape shape, long transactions, long seed, Consumer<String> progress) {
    List<SurveyReport.Setting> columns = new ArrayList<>();
    String product = "";
    Seriate checker = new Seriate().withLevel(Level.SESSION).withTimeout(LONGEST_CHECK);
    for (SqlIsolation setting : database.settings()) {
      List<History> histories = new ArrayList<>();
      Set<String> warnings = new LinkedHashSet<>();
      for (Workload workload : Workload.values()) {
        progress.accept(setting + ": recording " + workload);
        DatabaseRun run =
            new DatabaseRun(
                database,
                RunSettings.of(
                    setting,
                    workload,
                    shape,
                    false,
                    driver ->
                        driver
                            .withTransactions(transactions)
                            .withDuration(LONGEST_RUN)
                            .withSeed(seed)));
        DatabaseRun.Recorded recorded = run.keep();
        String problem =
            Thread.currentThread().isInterrupted()
                ? "the survey was stopped"
                : run.leftover() != null ? run.leftover() : recorded.summary().problem();
        if (problem != null) {
          throw new DatabaseException(workload + " at " + setting + ": " + problem);
        }
        product = recorded.server().product() + " " + recorded.server().version();
        warnings.addAll(recorded.server().warnings());
        Optional.ofNullable(IdleRun.warning(Recording.of(recorded.history())))
            .ifPresent(idle -> warnings.add(workload + " at " + setting + ": " + idle));
        histories.add(recorded.history());
      }
      progress.accept(setting + ": checking");
      columns.add(judge(setting, histories, checker, warnings));
    }
    if (columns.isEmpty()) {
      throw new DatabaseException("the database says that it has no isolation setting");
    }
    return new SurveyReport(product, columns);
  }

  private static SurveyReport.Setting judge(
      SqlIsolation setting, List<History> histories, Seriate checker, Set<String> warnings) {
    List<Isolation> kept = new ArrayList<>(List.of(Isolation.values()));
    boolean decided = true;
    Map<String, Counterexample> seen = new LinkedHashMap<>();
    for (History history : histories) {
      Verdict verdict = checker.withAllAnomalies(true).check(history, Isolation.SERIALIZABLE);
      for (AnomalyKind kind : verdict.anomalies()) {
        seen.merge(
            SurveyReport.plainName(kind.example()),
            kind.example(),
            (a, b) -> b.core().transactions().size() < a.core().transactions().size() ? b : a);
      }
      if (!verdict.holds()) {
        Classification ladder = checker.withMinimalCores(false).classify(history);
        decided &= ladder.reason().isEmpty() && verdict.violation().isPresent();
        kept.removeIf(isolation -> !ladder.holds(isolation, Level.SESSION));
      }
    }
    return new SurveyReport.Setting(
        setting.toString(),
        histories.stream().mapToInt(History::committed).sum(),
        kept.isEmpty() ? null : Collections.max(kept),
        decided,
        seen,
        List.copyOf(warnings));
  }
}
