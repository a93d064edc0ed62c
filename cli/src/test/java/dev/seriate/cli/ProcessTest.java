package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.testing.Corpus;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a whole process shows. */
class ProcessTest {
  @TempDir Path folder;

  @Test
  void aFullHeapGivesUnknownAndTheBatchGoesOn() throws Exception {
    Path large = folder.resolve("large.txt");
    Files.write(large, IntStream.range(0, 300_000).mapToObj(t -> t + ": w(" + t + ")").toList());
    Process process =
        Tools.seriate("-Xmx24m", "check", large, Cli.file("examples/serializable.txt")).start();
    assertThat(Tools.output(process))
        .containsSubsequence("unknown", "JAVA_OPTS=-Xmx", "Order: t1 < t2 < t3");
    assertThat(process.waitFor()).isEqualTo(3);
  }

  @Test
  void withoutZ3OnlyThatEngineGivesUp() throws Exception {
    for (String engine : List.of("z3", "sat")) {
      ProcessBuilder builder =
          Tools.seriate(
              "-Xmx256m", "check", "--engine", engine, Cli.file("examples/case-split.txt"));
      builder
          .command()
          .set(
              3,
              Arrays.stream(builder.command().get(3).split(File.pathSeparator))
                  .filter(jar -> !jar.matches(".*(z3-turnkey|java-smt).*"))
                  .collect(Collectors.joining(File.pathSeparator)));
      assertThat(Tools.output(builder.start()))
          .contains(engine.equals("z3") ? "Z3 cannot be loaded" : "not serializable");
    }
  }

  @Test
  @Tag("slow")
  void damagedCorpusFilesEndInAVerdictOrAClearErrorInASmallHeap() throws Exception {
    Random random = new Random(1);
    List<Object> args = new ArrayList<>(List.of("check", "--json"));
    for (String name :
        List.of(
            "cobra/cock-blog/T0.log",
            "polysi/dgraph.bincode",
            "polysi/galera.txt",
            "jepsen/paper-example.json",
            "jepsen/si-without-g-single.edn")) {
      Path source = Corpus.root().resolve(name);
      byte[] original =
          Files.readAllBytes(
              Files.exists(source)
                  ? source
                  : Files.list(source.getParent()).sorted().findFirst().orElseThrow());
      for (int i = 0; i < 80; i++) {
        byte[] bytes =
            Arrays.copyOf(
                original, i % 4 == 0 ? random.nextInt(original.length) + 1 : original.length);
        bytes[random.nextInt(Math.min(bytes.length, i % 2 == 0 ? 200 : bytes.length))] ^=
            (byte) (1 << random.nextInt(8));
        args.add(Files.write(folder.resolve("file" + args.size()), bytes));
      }
    }
    Process process = Tools.seriate("-Xmx256m", args.toArray()).start();
    String output = Tools.output(process);
    assertThat(output.lines().filter(line -> line.startsWith("{\"file\"")))
        .hasSize(400)
        .noneMatch(line -> line.contains("\"verdict\":\"unknown\""));
    assertThat(process.waitFor()).isEqualTo(2);
  }

  @Test
  void anInterruptLeavesAValidHistory() throws Exception {
    Path history = folder.resolve("run.jsonl");
    Process process =
        Tools.seriate(
                "-Xmx256m",
                "record",
                "--sessions",
                1,
                "--transactions",
                Long.MAX_VALUE,
                "--output",
                history)
            .start();
    // The header comes first, and alone it is no history.
    while (process.isAlive()
        && Arrays.stream(folder.toFile().listFiles()).noneMatch(file -> file.length() > 4000)) {
      Thread.sleep(20);
    }
    process.toHandle().destroy();
    assertThat(Tools.output(process)).contains("committed");
    assertThat(folder.toFile().list()).containsExactly("run.jsonl");
    assertThat(Cli.run("check", "--level", "strict", history).status()).isZero();
  }
}
