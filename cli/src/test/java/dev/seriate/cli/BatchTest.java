package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several paths at once give what they give one by one. */
class BatchTest {
  @TempDir Path folder;

  @Test
  void resultsWarningsAndErrorsKeepTheOrderOfThePaths() throws IOException {
    List<Object> args = new ArrayList<>(List.of("check", "--level", "session"));
    StringBuilder out = new StringBuilder();
    StringBuilder err = new StringBuilder();
    for (int i = 0; i < 30; i++) {
      String history =
          List.of("t1: w(x=1)\nt2: r(x=1)", "t1: r(x=null) w(x=1)\nt2: r(x=null) w(x=2)", "t1: r(")
              .get(i % 3);
      Path file = Files.writeString(folder.resolve(i + ".txt"), history);
      Cli alone = Cli.run("check", "--level", "session", file);
      out.append(alone.out());
      err.append(alone.err());
      args.add(file);
    }
    assertThat(Cli.run(args.toArray())).isEqualTo(new Cli(2, out.toString(), err.toString()));
  }
}
