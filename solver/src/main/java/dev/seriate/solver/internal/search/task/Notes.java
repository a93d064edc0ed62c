package dev.seriate.solver.internal.search.task;

import dev.seriate.history.Level;
import dev.seriate.solver.Engine;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** What is learnt on the way to an outcome, and stays known if a limit ends the work. */
public final class Notes {
  private final Map<String, Long> work = new LinkedHashMap<>();
  private final Map<Level, Outcome.Refuted> failures = new EnumMap<>(Level.class);
  private Engine engine;
  private long spent;

  public Notes(Engine asked) {
    engine = asked == Engine.AUTO ? Engine.LAZY : asked;
  }

  /** Returns the engine that decided. */
  public Engine engine() {
    return engine;
  }

  public void credit(Engine deciding) {
    engine = deciding;
  }

  /** Returns counts of what was done, such as "states" or "clauses". */
  public Map<String, Long> work() {
    return work;
  }

  public void count(String name, long count) {
    work.put(name, work.getOrDefault(name, 0L) + count);
  }

  /** Returns the stronger levels that were seen to fail, weakest first. */
  public Map<Level, Outcome.Refuted> failures() {
    return failures;
  }

  /** Returns the effort of the turns that used all of theirs. */
  public long spent() {
    return spent;
  }

  public void spend(long effort) {
    spent += effort;
  }

  /** Takes over who decided a reduction of the task, and with how much work. */
  public void adopt(Notes inner) {
    engine = inner.engine;
    inner.work.forEach(this::count);
  }
}
