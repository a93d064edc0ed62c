import dev.seriate.history.Condition;
import dev.seriate.history.History;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.solver.Audit;
import dev.seriate.solver.Classification;
import dev.seriate.solver.Counterexample;
import dev.seriate.solver.Engine;
import dev.seriate.solver.Result;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.Verdict;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.function.Consumer;

/** Checks, classifies and verifies histories that are built in code. */
public class Checks implements Consumer<PrintWriter> {
  private final Seriate checker = new Seriate().withTimeout(Duration.ofMinutes(1));

  private final History writeSkew =
      History.builder().initial("x", 0).initial("y", 0)
          .transaction("t1").session("a").read("x", 0).read("y", 0).write("x", 1)
          .transaction("t2").session("b").read("x", 0).read("y", 0).write("y", 1)
          .build();

  private final History staleRead =
      History.builder()
          .transaction("t1").session("a").start(second(0)).end(second(1)).field("ts", 1).write("x", 1)
          .transaction("t2").session("b").start(second(2)).end(second(3)).field("ts", 2).read("x", null)
          .build();

  private static Instant second(long second) {
    return Instant.ofEpochSecond(1_800_000_000 + second);
  }

  @Override
  public void accept(PrintWriter out) {
    results(out);
    verdicts(out);
    audits(out);

    Classification table = checker.classify(staleRead);
    for (Level level : table.levels()) {
      out.println("strongest at " + level.name() + ": " + table.strongest(level).map(Enum::name));
    }
    out.println("strict is violated: " + table.isViolated(Isolation.SERIALIZABLE, Level.STRICT));

    checker.assertIsolation(writeSkew, Isolation.SNAPSHOT);
    try {
      checker.assertSerializable(writeSkew);
    } catch (AssertionError expected) {
      out.println("assertSerializable threw");
    }
  }

  private void results(PrintWriter out) {
    for (Engine engine : new Engine[] {Engine.AUTO, Engine.LAZY, Engine.WIDTH, Engine.SAT}) {
      out.println(engine.name() + ": " + facts(checker.withEngine(engine).check(writeSkew)));
    }
    Seriate strict = checker.withLevel(Level.STRICT);
    out.println("stale read: " + facts(checker.check(staleRead)));
    out.println("strict: " + facts(strict.check(staleRead)));
    out.println("skewed: " + facts(strict.check(staleRead.withClockSkew(Duration.ofSeconds(5)))));
    out.println("by ts: " + checker.withOrderBy("ts").check(staleRead).orderBy().get().valid());
    Result.Violation all = (Result.Violation) checker.withAllAnomalies(true).check(writeSkew);
    all.anomalies().forEach(kind -> out.println("kind: " + facts(kind.example())));
  }

  private void verdicts(PrintWriter out) {
    for (Isolation isolation : Isolation.values()) {
      out.println(facts(checker.withLevel(Level.SESSION).check(writeSkew, isolation)));
    }
    Condition room = Condition.all().values(7, 7);
    History bookings =
        History.builder()
            .transaction("t1").scan(room, Map.of()).write("alice", 7)
            .transaction("t2").scan(room, Map.of()).write("bob", 7)
            .build();
    out.println("bookings: " + facts(checker.check(bookings, Isolation.SERIALIZABLE)));
    out.println("repeatable read: " + facts(checker.checkRepeatableRead(bookings)));
  }

  private void audits(PrintWriter out) {
    Audit snapshot = checker.verify(checker.check(writeSkew, Isolation.SNAPSHOT).toJson(), writeSkew);
    out.println("audit: " + facts(snapshot));
    out.println("audit at serializable: " + snapshot.at(Isolation.SERIALIZABLE).accepted());
    out.println("audit of a violation: " + facts(checker.verify(checker.check(writeSkew), writeSkew)));
    out.println("of another history: " + checker.verify(checker.check(writeSkew), staleRead).accepted());
  }

  private static String facts(Result result) {
    if (result instanceof Result.Serializable holds) {
      return "order " + holds.order();
    }
    return result instanceof Result.Violation violation ? facts((Counterexample) violation) : "unknown";
  }

  private static String facts(Verdict verdict) {
    return verdict.isolation().name() + " at " + verdict.level().name() + ": holds " + verdict.holds()
        + verdict.violation().map(violation -> ", " + facts(violation)).orElse("");
  }

  private static String facts(Counterexample violation) {
    return "core " + violation.core().transactions().stream().map(t -> t.id().toString()).sorted().toList()
        + ", minimal " + violation.isMinimal()
        + ", " + violation.adya().orElse("no class")
        + ", breaks " + violation.breaks().name()
        + ", needs " + violation.needsLevel().get().name();
  }

  private static String facts(Audit audit) {
    return "accepted " + audit.accepted() + ", decided " + audit.decided()
        + ", " + audit.isolation().name() + " at " + audit.level().name();
  }
}
