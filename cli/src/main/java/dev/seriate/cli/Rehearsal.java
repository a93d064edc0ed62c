package dev.seriate.cli;

import dev.seriate.history.internal.format.lines.NativeWriter;
import dev.seriate.workloads.internal.Draft;
import dev.seriate.workloads.internal.JepsenWriter;
import dev.seriate.workloads.internal.SerialRun;
import dev.seriate.workloads.internal.Shape;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Runs the common commands on small inputs, so that the launcher learns which classes to archive.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes no arguments and prints nothing. */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("seriate");
    Path file = folder.resolve("session.log");
    Path result = folder.resolve("result.json");
    Launcher.rehearse();
    try {
      for (byte[] input :
          List.of(
              cobra(),
              dbcop(),
              generated(Set.of()),
              generated(Set.of(SerialRun.Option.VIOLATION, SerialRun.Option.TIMES)),
              bytes("t1 [session=a]: r(x=null) w(x=1)\nt2: r(x=null) w(x=2)"),
              bytes("t1 [session=a]: w(x=1) append(l=1)\nt2 [session=a]: r(x=null) r(l=[])"),
              bytes("t1: r(l=[]) append(m=1)\nt2: r(m=[]) append(l=1)\nt3: r(l=[1]) r(y=0)"),
              bytes("{:type :ok :process 0 :value [[:append :x 1] [:r :x [2]]]}"),
              bytes("w(1,1,1,1)\nr(1,1,2,2)\n"),
              jepsen(Set.of()),
              jepsen(Set.of(SerialRun.Option.LATE_SKEW)))) {
        Files.write(file, input);
        run("check", "--level", "session", folder.toString());
        run("check", "--level", "session", file.toString());
        run("check", "--json", "--level", "strict", file.toString());
        run("check", "--json", "--isolation", "causal", file.toString());
        run("check", "--no-minimize", "--engine", "lazy", "--timeout", "5", file.toString());
        Files.writeString(result, run("check", "--json", file.toString()));
        run("verify", "--result", result.toString(), file.toString());
      }
    } finally {
      Files.deleteIfExists(file);
      Files.deleteIfExists(result);
      Files.delete(folder);
    }
  }

  private static String run(String... args) {
    StringWriter out = new StringWriter();
    Main.run(
        new Console(
            InputStream.nullInputStream(),
            new PrintWriter(out),
            new PrintWriter(Writer.nullWriter()),
            false),
        args);
    return out.toString();
  }

  private static byte[] generated(Set<SerialRun.Option> extra) throws IOException {
    Set<SerialRun.Option> options = new HashSet<>(extra);
    options.addAll(List.of(SerialRun.Option.SESSIONS, SerialRun.Option.BY_SESSION));
    StringWriter text = new StringWriter();
    NativeWriter.write(
        Draft.history(
            Map.of(), SerialRun.generate(600, new Shape(12, 60, 4, 0.5, 1), 200, options, 1)),
        text);
    return bytes(text.toString());
  }

  private static byte[] jepsen(Set<SerialRun.Option> extra) {
    Set<SerialRun.Option> options = new HashSet<>(extra);
    options.addAll(List.of(SerialRun.Option.SESSIONS, SerialRun.Option.LISTS));
    StringWriter text = new StringWriter();
    JepsenWriter out = new JepsenWriter(new PrintWriter(text));
    SerialRun.stream(600, new Shape(12, 10, 4, 0.5, 0), 0, options, 1, out::add);
    out.finish();
    return bytes(text.toString());
  }

  private static byte[] cobra() {
    return ByteBuffer.allocate(43)
        .put((byte) 'S')
        .putLong(1)
        .put((byte) 'W')
        .putLong(1)
        .putLong(1)
        .putLong(1)
        .put((byte) 'C')
        .putLong(1)
        .array();
  }

  private static byte[] dbcop() {
    return ByteBuffer.allocate(89)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(new byte[64])
        .putLong(1)
        .putLong(1)
        .putLong(0)
        .put((byte) 1)
        .array();
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
