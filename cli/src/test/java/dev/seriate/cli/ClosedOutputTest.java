package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Standard output that stops taking what is written. */
class ClosedOutputTest {
  private static Cli run(OutputStream out, String line) {
    StringWriter err = new StringWriter();
    Console console =
        new Console(
            InputStream.nullInputStream(), new StandardOutput(out), new PrintWriter(err), false);
    String[] args =
        Arrays.stream(line.split(" "))
            .map(word -> word.endsWith(".txt") ? Cli.file("examples/" + word).toString() : word)
            .toArray(String[]::new);
    return new Cli(Main.run(console, args), "", err.toString());
  }

  @ParameterizedTest
  @CsvSource({
    "check serializable.txt, 0",
    "check --json serializable.txt write-skew.txt, 1",
    "check --html - write-skew.txt, 1",
    "export --to dimacs write-skew.txt, 0",
    "simulate --protocol ssn --transactions 1000000000, 0",
    "record --transactions 1000000000, 0",
    "--help, 0"
  })
  void aClosedPipeIsNoErrorButAFullDiskIs(String line, int status) throws IOException {
    Pipe pipe = Pipe.open();
    pipe.source().close();
    try (OutputStream closed = Channels.newOutputStream(pipe.sink())) {
      assertThat(run(closed, line)).isEqualTo(new Cli(status, "", ""));
    }
    Cli full =
        run(
            new OutputStream() {
              @Override
              public void write(int b) throws IOException {
                throw new IOException("No space left on device");
              }
            },
            line);
    assertThat(full.status()).isEqualTo(2);
    assertThat(full.err().lines()).singleElement().asString().endsWith("No space left on device");
  }
}
