package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shell launcher: its statuses, its signals and its choice of flags. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LauncherTest {
  private static final String HOLDS = Cli.file("examples/serializable.txt").toString();
  private static final String ARCHIVING = "archiving classes";

  @TempDir Path folder;
  private Terminal installed;

  @BeforeEach
  void install() throws IOException {
    installed = new Terminal(folder);
  }

  private Cli run(Map<String, String> environment, String... args) throws Exception {
    Process process = installed.detached(environment, args);
    String output = Tools.output(process);
    return new Cli(process.waitFor(), output, "");
  }

  /** Returns an environment in which a script stands in for the JVM. */
  private Map<String, String> standIn(String script) throws IOException {
    Path java = Files.createDirectories(folder.resolve("jdk/bin")).resolve("java");
    assertThat(Files.writeString(java, "#!/bin/sh\n" + script + "\n").toFile().setExecutable(true))
        .isTrue();
    return Map.of("JAVA_HOME", folder.resolve("jdk").toString());
  }

  @ParameterizedTest
  @CsvSource({
    "JAVA_OPTS,-Xmx4gb",
    "JAVA_OPTS,-XX:+NoSuchFlag",
    "JAVA_OPTS,-version",
    "JAVA_OPTS,--dry-run",
    "_JAVA_OPTIONS,-Xmx1k"
  })
  @Tag("slow")
  void optionsThatStopTheJvmAreBadUsage(String variable, String options) throws Exception {
    Cli run = run(Map.of(variable, options), "check", HOLDS);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).contains("check the options in " + variable);
  }

  @ParameterizedTest
  @CsvSource({
    "JAVA_OPTS,-Xmx40g",
    "_JAVA_OPTIONS,-XX:+UseG1GC",
    "JAVA_TOOL_OPTIONS,-XX:+UseParallelGC",
    "JDK_JAVA_OPTIONS,@options"
  })
  void aChosenCollectorOrHeapWorks(String variable, String options) throws Exception {
    Files.writeString(folder.resolve("options"), "-XX:+UseG1GC");
    Cli run = run(Map.of(variable, options), "check", HOLDS);
    assertThat(run.status()).as(run.out()).isZero();
    assertThat(run.out()).doesNotContain("warning");
  }

  @ParameterizedTest
  @CsvSource({
    "exit 0,4,Java 17",
    "exit 1,4,Java 17",
    "exit 3,3,memory",
    "kill -KILL $$,3,killed",
    "exit 134,4,crashed"
  })
  void aStatusOfTheJvmsOwnIsNoVerdict(String script, int status, String words) throws Exception {
    Cli run = run(standIn(script), "check", HOLDS);
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.out().lines().filter(line -> !line.contains(ARCHIVING)))
        .singleElement()
        .asString()
        .contains(words);
  }

  @Test
  void aMissingJarIsNoVerdict() throws Exception {
    Files.delete(folder.resolve("lib/seriate.jar"));
    assertThat(run(Map.of(), "check", HOLDS).status()).isEqualTo(4);
  }

  @Test
  void standardInputReachesTheProgram() throws Exception {
    Process process = installed.detached(Map.of(), "check", "-");
    try (OutputStream in = process.getOutputStream()) {
      Files.copy(Cli.file("examples/write-skew.txt"), in);
    }
    assertThat(Tools.output(process)).contains("not serializable");
    assertThat(process.waitFor()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"INT,130", "TERM,143", "HUP,129", "KILL,137"})
  @Tag("slow")
  void aSignalToTheLauncherAloneEndsTheProgramInGoodOrder(String signal, int status)
      throws Exception {
    Path output = Files.createDirectory(folder.resolve("output"));
    Process process =
        installed.detached(
            Map.of(),
            "record",
            "--sessions",
            "1",
            "--transactions",
            "1000000000",
            "--output",
            "output/run.jsonl");
    while (process.isAlive()
        && Arrays.stream(output.toFile().listFiles()).noneMatch(file -> file.length() > 0)) {
      Thread.sleep(20);
    }
    new ProcessBuilder("sh", "-c", "kill -s " + signal + " " + process.pid()).start().waitFor();
    assertThat(process.waitFor()).isEqualTo(status);
    // The file gets its name when the program ends, which after KILL is later than the launcher.
    while (signal.equals("KILL") && !Files.exists(output.resolve("run.jsonl"))) {
      Thread.sleep(20);
    }
    assertThat(output.toFile().list()).containsExactly("run.jsonl");
  }

  /** Returns the JVM's options for a check of some paths. */
  private List<String> flags(String... paths) throws Exception {
    Map<String, String> echo = standIn("printf '%s\\n' \"$@\"; exit 100");
    String[] args = Stream.concat(Stream.of("check"), Stream.of(paths)).toArray(String[]::new);
    return run(echo, args).out().lines().filter(line -> line.startsWith("-X")).toList();
  }

  /** Makes a file of zeros, and returns its name. */
  private String fileOfSize(String name, long bytes) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    try (RandomAccessFile file = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
      file.setLength(bytes);
    }
    return name;
  }

  @ParameterizedTest
  @CsvSource({
    "500000,-XX:+UseSerialGC",
    "500001,-XX:TieredStopAtLevel=1",
    "64000000,-XX:TieredStopAtLevel=1",
    "64000001,-XX:+UseParallelGC"
  })
  void theSameBytesGetTheSameFlagsUnderAnyName(long bytes, String flag) throws Exception {
    List<String> flags = flags(fileOfSize("run", bytes));
    assertThat(flags).contains(flag);
    for (String name : List.of("run.jsonl", "run.jsonl.gz", "run.edn", "1 run *.log")) {
      assertThat(flags(fileOfSize(name, bytes))).as(name).isEqualTo(flags);
    }
  }

  @Test
  void aFolderIsAsLargeAsItsFiles() throws Exception {
    List<String> medium = flags(fileOfSize("all runs/one/T0.log", 40_000_000));
    assertThat(flags("all runs/one")).isEqualTo(medium);
    List<String> large =
        flags("all runs/one/T0.log", fileOfSize("all runs/one/T1.log", 40_000_000));
    assertThat(large).isNotEqualTo(medium).noneMatch(flag -> flag.contains("Tier"));
    assertThat(flags("all runs/one")).isEqualTo(large);
    assertThat(flags("all runs")).isEqualTo(large);
  }

  @Test
  void inputOfUnknownSizeCountsAsLarge() throws Exception {
    assertThat(flags("-")).isEqualTo(flags(fileOfSize("run", 100_000_000)));
  }

  @Test
  void onlyTheRunThatMakesTheArchiveSaysSoOnStandardError() throws Exception {
    ProcessBuilder launcher =
        new ProcessBuilder("sh", "bin/seriate", "--version")
            .directory(folder.toFile())
            .redirectError(folder.resolve("err").toFile());
    launcher.environment().putAll(standIn("exit 100"));
    assertThat(Tools.output(launcher.start())).isEmpty();
    assertThat(folder.resolve("err")).content().contains(ARCHIVING);
    assertThat(launcher.start().waitFor()).isZero();
    assertThat(folder.resolve("err")).isEmptyFile();
  }

  @Test
  void theClassArchiveIsMadeAgainWhenItOrTheJdkChanges() throws Exception {
    Path modules =
        Files.writeString(
            Files.createDirectories(folder.resolve("jdk/lib")).resolve("modules"), "");
    assertThat(modules.toFile().setLastModified(2_000_000)).isTrue();
    Map<String, String> jdk =
        standIn(
            """
        case $* in
          *Rehearsal) echo "  java.home = ${0%/bin/java}" >&2 ;;
          -Xshare:dump*) echo >>../dumps; for a; do case $a in *ArchiveFile=*) echo sound >"${a#*=}" ;; esac; done ;;
          *) grep -q sound lib/classes.jsa && exit 100; exit 134 ;;
        esac""");
    Path archive = folder.resolve("lib/classes.jsa");
    assertDumps(jdk, 1);
    assertDumps(jdk, 1);
    Files.writeString(archive, "cut");
    assertDumps(jdk, 2);
    // A package manager dates files by their build, which is before the archive was made.
    assertThat(modules.toFile().setLastModified(3_000_000)).isTrue();
    assertDumps(jdk, 3);
    assertThat(Files.writeString(archive, "rotten").toFile().setLastModified(3_000_000)).isTrue();
    assertThat(run(jdk, "--version").out()).contains("was damaged");
    assertDumps(jdk, 4);
  }

  private void assertDumps(Map<String, String> jdk, int count) throws Exception {
    assertThat(run(jdk, "--version").status()).isZero();
    assertThat(folder.resolve("dumps")).hasSize(count);
  }
}
