package dev.seriate.jdbc.internal;

import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.report.internal.SurveyReport;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Seriate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds a schedule of statements that shows a recorded anomaly on a server, shortens it and repeats
 * it. The checker judges each run.
 */
public final class Reproducer {
  static final int REPEATS = 20;

  /** The schedules that are drawn for a plan. The later ones take less and less care. */
  private static final int DRAWS = 60;

  private final Database database;
  private final SqlIsolation isolation;
  private final Isolation expected;
  private final long deadline;
  private final Consumer<String> progress;
  private int tried;

  public Reproducer(
      Database database,
      SqlIsolation isolation,
      Isolation expected,
      Duration limit,
      Consumer<String> progress) {
    this.database = database;
    this.isolation = isolation;
    this.expected = expected;
    this.progress = progress;
    deadline = System.nanoTime() + (limit.isZero() ? Long.MAX_VALUE / 2 : limit.toNanos());
  }

  /** Returns how many schedules were run in the search. */
  public int tried() {
    return tried;
  }

  /**
   * Returns a script for the first violation that can be shown again, under the same name if
   * possible.
   */
  public Optional<Script> find(History history, List<Counterexample> violations)
      throws InterruptedException {
    for (boolean sameName : List.of(true, false)) {
      for (Counterexample violation : violations) {
        for (Plan plan : Plan.of(history, violation)) {
          Script script = hasTime() ? search(plan, violation, sameName) : null;
          if (script != null) {
            return Optional.of(script);
          }
        }
      }
    }
    return Optional.empty();
  }

  private boolean hasTime() {
    return System.nanoTime() - deadline < 0;
  }

  private @Nullable Script search(Plan plan, Counterexample recorded, boolean sameName)
      throws InterruptedException {
    try (Stage stage = new Stage(database, isolation, plan)) {
      SplittableRandom random = new SplittableRandom(1);
      Set<List<Step>> drawn = new HashSet<>();
      for (int draw = 0; draw < DRAWS && hasTime(); draw++) {
        List<Step> schedule = plan.schedule(random, Math.min(1, 1.5 - 1.5 * draw / DRAWS));
        if (drawn.add(schedule)) {
          progress.accept("trying schedule " + ++tried);
          Counterexample shown = judge(stage.play(schedule));
          if (shown != null
              && (!sameName
                  || SurveyReport.plainName(shown).equals(SurveyReport.plainName(recorded)))) {
            Script script = repeat(stage, plan, shorten(stage, schedule, shown), shown);
            if (script != null) {
              return script;
            }
          }
        }
      }
      return null;
    }
  }

  private @Nullable Counterexample judge(Stage.Play play) {
    return play.steps().isEmpty()
        ? null
        : new Seriate().check(Script.named(play.history()), expected).violation().orElse(null);
  }

  private @Nullable Counterexample again(Stage.Play play, Counterexample shown) {
    Counterexample now = judge(play);
    return now != null && now.anomaly().equals(shown.anomaly()) ? now : null;
  }

  /** Leaves out each session, and then each statement, that the anomaly does not need. */
  private List<Step> shorten(Stage stage, List<Step> found, Counterexample shown)
      throws InterruptedException {
    progress.accept("shortening the schedule");
    List<Step> schedule = found;
    for (int session : found.stream().map(Step::session).distinct().toList()) {
      List<Step> fewer = schedule.stream().filter(step -> step.session() != session).toList();
      schedule = !fewer.isEmpty() && again(stage.play(fewer), shown) != null ? fewer : schedule;
    }
    for (int i = schedule.size() - 1; i >= 0; i--) {
      List<Step> fewer = new ArrayList<>(schedule);
      if (fewer.remove(i).kind() != Step.Kind.COMMIT && again(stage.play(fewer), shown) != null) {
        schedule = fewer;
      }
    }
    return schedule;
  }

  private @Nullable Script repeat(Stage stage, Plan plan, List<Step> schedule, Counterexample shown)
      throws InterruptedException {
    Stage.Play best = null;
    Counterexample told = shown;
    int worked = 0;
    for (int run = 1; run <= REPEATS; run++) {
      progress.accept("repeating the schedule, " + run + " of " + REPEATS);
      Stage.Play play = stage.play(schedule);
      Counterexample now = again(play, shown);
      worked += now == null ? 0 : 1;
      // A slow statement looks blocked, so the run with the fewest such is the truest.
      if (now != null && (best == null || blocked(play) < blocked(best))) {
        best = play;
        told = now;
      }
    }
    if (best == null) {
      return null;
    }
    Client client = stage.anyClient();
    return new Script(
        client.product + " " + client.version + " at " + isolation,
        client.dialect.begin(isolation),
        stage.table.valueType(),
        plan.initial,
        best,
        told,
        worked);
  }

  private static long blocked(Stage.Play play) {
    return play.steps().stream().filter(Stage.Played::blocked).count();
  }
}
