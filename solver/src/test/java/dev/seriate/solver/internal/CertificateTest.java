package dev.seriate.solver.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.encodings.internal.Tuning;
import dev.seriate.history.Format;
import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Certificate;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Gate;
import dev.seriate.kernel.internal.Rule;
import dev.seriate.solver.Audit;
import dev.seriate.solver.Engine;
import dev.seriate.solver.Result;
import dev.seriate.solver.Seriate;
import dev.seriate.solver.internal.ask.Answer;
import dev.seriate.solver.internal.ask.Settings;
import dev.seriate.solver.internal.core.Core;
import dev.seriate.solver.internal.json.ResultJson;
import dev.seriate.solver.internal.proof.Certificates;
import dev.seriate.solver.internal.search.Checks;
import dev.seriate.testing.Oracle;
import dev.seriate.testing.RandomHistories;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Real certificates, changed in each of their parts. */
class CertificateTest {
  /** An argument has nothing to spare in these parts. */
  private static final List<String> FATAL =
      List.of(".cases dropped", ".because dropped", ".fact negated", ".assumed negated");

  private static final Map<String, List<Sample>> KINDS = collect();
  private static final List<Sample> SAMPLES =
      KINDS.values().stream().flatMap(List::stream).distinct().toList();

  private record Sample(History whole, Level level, Answer finding) {
    Core core() {
      return finding.violation().core();
    }

    Map<String, Object> json() {
      Map<String, Object> json =
          new LinkedHashMap<>(JsonTrees.parseObject(JsonTrees.write(ResultJson.tree(finding))));
      json.keySet().removeAll(List.of("explanation", "hints", "work", "origins"));
      return json;
    }
  }

  private static Map<String, List<Sample>> collect() {
    Map<String, List<Sample>> kinds = new TreeMap<>();
    for (long seed = 0; seed < 2500; seed++) {
      History history =
          seed % 2 == 0 ? RandomHistories.any(seed) : RandomHistories.tangled(seed, 8);
      Level level = Level.values()[(int) (seed % 3)];
      Engine engine = seed % 5 == 0 ? Engine.WIDTH : Engine.LAZY;

      Tuning tuning = seed % 11 < 5 ? RandomTunings.tiny(seed) : Tuning.DEFAULT;
      Answer refuted =
          Checks.serial(
              history, level, Checks.settings(engine, seed % 7 < 3, true).withTuning(tuning));
      if (refuted.isViolated()) {
        Sample sample = new Sample(history, level, refuted);
        for (String kind : kinds(sample.core())) {
          List<Sample> some = kinds.computeIfAbsent(kind, none -> new ArrayList<>());
          if (some.size() < 2) {
            some.add(sample);
          }
        }
      }
    }
    Sample fork = fork();
    kinds(fork.core()).forEach(kind -> kinds.putIfAbsent(kind, List.of(fork)));
    return kinds;
  }

  /** Random histories seldom come down to this. */
  private static Sample fork() {
    History history =
        History.builder()
            .transaction("a")
            .append("l", 1)
            .transaction("b")
            .append("l", 2)
            .transaction("c")
            .read("l", List.of(1))
            .transaction("d")
            .read("l", List.of(2))
            .build();
    return new Sample(
        history, Level.SERIALIZABLE, Checks.serial(history, Level.SERIALIZABLE, Settings.DEFAULT));
  }

  private static Set<String> kinds(Core core) {
    Set<String> kinds = new HashSet<>(List.of(core.confirmedBy(), core.needs().longName()));
    Certificates.rules(core.certificate()).forEach(rule -> kinds.add(rule.kind().name()));
    if (core.certificate() instanceof Certificate.Argument argument) {
      argument.cases().forEach(branch -> kinds.add("cases"));
      if (argument.steps().stream()
          .anyMatch(step -> step.fact() instanceof Fact.From from && !from.holds())) {
        kinds.add("eliminated source");
      }
    }
    return kinds;
  }

  private static boolean accepts(Recording core, Level level, Object certificate) {
    return Gate.checkViolation(core, core, Isolation.SERIALIZABLE, level, (Certificate) certificate)
        .isEmpty();
  }

  private static Audit verify(Object json, History history) {
    String text = JsonTrees.write(json);
    try {
      return new Seriate().verify(text, history);
    } catch (RuntimeException e) {
      throw new AssertionError(text, e);
    }
  }

  private static Map<String, Object> with(Map<String, Object> json, String field, Object value) {
    Map<String, Object> copy = new LinkedHashMap<>(json);
    copy.put(field, value);
    return copy;
  }

  /** Returns the histories that differ from a core in one operation, time, session or status. */
  private static List<Recording> neighbours(Sample sample) {
    List<Recording> all = new ArrayList<>();
    Map<String, Object> json = sample.json();
    for (Mutant mutant :
        Mutant.of(json.get("core"), List.of(-1000L, 1000L, "unknown", "aborted"))) {
      String text =
          JsonTrees.write(Map.of("initial", json.get("initial"))) + JsonTrees.write(mutant.value());
      parse(text).ifPresent(all::add);
    }
    return all;
  }

  private static Optional<Recording> parse(String text) {
    try {
      return Optional.of(
          Recording.of(
              new HistoryReader()
                  .withFormat(Format.JSONL)
                  .read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "core")));
    } catch (InvalidHistoryException e) {
      return Optional.empty();
    }
  }

  @Test
  void theSamplesAreOfEveryKindAndVerify() {
    assertThat(KINDS.keySet())
        .contains("argument", "proof", "enumeration", "cases", "eliminated source")
        .containsAll(Arrays.stream(Level.values()).map(Level::longName).toList())
        .containsAll(
            EnumSet.range(Rule.Kind.SESSION, Rule.Kind.COUNT).stream()
                .map(Rule.Kind::name)
                .toList());
    SAMPLES.forEach(
        sample -> assertThat(verify(sample.json(), sample.whole()).accepted()).isTrue());
  }

  @Test
  void aChangedPartIsRejectedWhereItWasNeeded() {
    Set<String> rejected = new TreeSet<>();
    for (Sample sample : SAMPLES) {
      Core core = sample.core();
      for (Mutant mutant : Mutant.of(core.certificate(), List.of())) {
        if (accepts(core.history(), core.needs(), mutant.value())) {
          assertThat(FATAL).noneMatch(mutant.change()::endsWith);
        } else {
          rejected.add(mutant.change().substring(mutant.change().lastIndexOf('.')));
        }
        assertThat(
                core.needs() != Level.SERIALIZABLE
                    && accepts(
                        core.history(), Level.values()[core.needs().ordinal() - 1], mutant.value()))
            .isFalse();
      }
    }
    assertThat(rejected)
        .containsAll(FATAL)
        .contains(
            ".kind changed",
            ".reads changed",
            ".of changed",
            ".because changed",
            ".steps dropped",
            ".source changed",
            ".first changed",
            ".literals changed",
            ".literals dropped",
            ".hints changed",
            ".hints dropped",
            ".given dropped",
            ".learnt dropped",
            ".variables negated");
  }

  @Test
  void nothingIsAcceptedOfASerializableCore() {
    int serializable = 0;
    int stillProven = 0;
    for (Sample sample : SAMPLES) {
      Certificate certificate = sample.core().certificate();
      List<Mutant> mutants = Mutant.of(certificate, List.of());
      Random random = new Random(1);
      for (Recording core : neighbours(sample)) {
        for (Level level : Level.values()) {
          if (!Oracle.serializable(core, level)) {
            stillProven += accepts(core, level, certificate) ? 1 : 0;
            continue;
          }
          serializable++;
          assertThat(accepts(core, level, certificate)).isFalse();
          // Nor may the original core pass as a part of this history.
          assertThat(
                  Gate.checkViolation(
                      core, sample.core().history(), Isolation.SERIALIZABLE, level, certificate))
              .isPresent();
          for (int i = 0; i < Math.min(10, mutants.size()); i++) {
            assertThat(accepts(core, level, mutants.get(random.nextInt(mutants.size())).value()))
                .isFalse();
          }
        }
      }
    }
    assertThat(serializable).isGreaterThan(1000);
    assertThat(stillProven).isGreaterThan(1000);
  }

  @Test
  void changedJsonIsJudgedAndNeverThrows() {
    List<?> foreign = Arrays.asList(null, "t1", -1L, 1L << 40, 0.5, List.of(), Map.of());
    int rejected = 0;
    int weaker = 0;
    for (Sample sample : SAMPLES) {
      Map<String, Object> json = sample.json();
      boolean holdsPlainly = Oracle.serializable(sample.whole(), Level.SERIALIZABLE);
      for (String field : List.of("certificate", "core", "initial", "weakerOrder", "needsLevel")) {
        List<Mutant> mutants = Mutant.of(json.get(field), foreign);
        Collections.shuffle(mutants, new Random(1));
        for (Mutant mutant : mutants.subList(0, Math.min(120, mutants.size()))) {
          Map<String, Object> changed = with(json, field, mutant.value());
          Audit audit = verify(changed, sample.whole());
          assertThat(audit.decided()).isTrue();
          rejected += audit.accepted() ? 0 : 1;
          if (field.equals("certificate")
              && mutant.value() != null
              && FATAL.stream().anyMatch(mutant.change()::endsWith)) {
            assertThat(audit.accepted()).as(mutant.change()).isFalse();
          }
          if (holdsPlainly) {
            weaker++;
            assertThat(verify(with(changed, "level", "serializable"), sample.whole()).accepted())
                .isFalse();
          }
        }
      }
    }
    assertThat(rejected).isGreaterThan(2000);
    assertThat(weaker).isGreaterThan(200);
  }

  @Test
  void falseClaimsBesideAViolationAreRejected() {
    for (Sample sample : SAMPLES) {
      Map<String, Object> json = sample.json();
      for (String method : List.of("argument", "proof", "enumeration", "sat")) {
        assertThat(verify(with(json, "confirmedBy", method), sample.whole()).accepted())
            .isEqualTo(method.equals(sample.core().confirmedBy()));
      }
      for (Level level : Level.values()) {
        boolean accepted =
            verify(with(json, "needsLevel", level.longName()), sample.whole()).accepted();
        // Under tiny thresholds the weakest level may have been left open, and the claim be true.
        assertThat(accepted)
            .isEqualTo(
                sample.core().needsIsWeakest()
                    ? level == sample.core().needs()
                    : accepted && !Oracle.serializable(sample.core().history(), level));
      }
      if (json.get("weakerOrder") instanceof List<?> order) {
        for (Object wrong :
            Arrays.asList(
                null, List.of(), List.of("nobody"), List.of(order.get(0), order.get(0)))) {
          assertThat(verify(with(json, "weakerOrder", wrong), sample.whole()).accepted()).isFalse();
        }
      }
    }
  }

  @Test
  void aLevelSaidToFailMustFail() {
    int confirmed = 0;
    for (long seed = 0; seed < 500; seed++) {
      History history = RandomHistories.any(seed);
      if (new Seriate().check(history) instanceof Result.Serializable result) {
        Map<String, Object> json = JsonTrees.parseObject(result.toJson());
        assertThat(verify(json, history).accepted()).isTrue();
        confirmed += result.failsLevel().isPresent() ? 1 : 0;
        for (Level level : Level.values()) {
          Map<String, Object> claim = with(json, "failsLevel", level.longName());
          boolean holds = Oracle.serializable(history, level);
          assertThat(holds && verify(claim, history).accepted()).isFalse();
          assertThat(verify(with(claim, "failure", null), history).accepted()).isEqualTo(!holds);
        }
        assertThat(verify(with(json, "failsLevel", List.of()), history).accepted()).isFalse();
      }
    }
    assertThat(confirmed).isGreaterThan(20);
  }
}
