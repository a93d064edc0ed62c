package dev.seriate.cli;

import java.io.BufferedWriter;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** A print writer that remembers why it failed, since a reader that has left is no error. */
final class StandardOutput extends PrintWriter {
  private final Sink sink;

  StandardOutput(OutputStream stream) {
    this(new Sink(stream));
  }

  private StandardOutput(Sink sink) {
    super(new BufferedWriter(new OutputStreamWriter(sink, StandardCharsets.UTF_8), 1 << 16));
    this.sink = sink;
  }

  @Override
  public boolean checkError() {
    return super.checkError() || sink.failure != null;
  }

  /** Returns the first failure of a writer, without flushing it. */
  static @Nullable IOException failure(PrintWriter out) {
    return out instanceof StandardOutput standard ? standard.sink.failure : null;
  }

  /** Returns whether a write failed because the other end of a pipe was closed. */
  static boolean isClosedPipe(IOException failure) {
    String reason = String.valueOf(failure.getMessage());
    if (reason.equals("Broken pipe") || reason.startsWith("The pipe ")) {
      return true;
    }
    // Java gives only the system's words, which may be translated. A pipe of our own shows them.
    try {
      Pipe pipe = Pipe.open();
      try (Pipe.SinkChannel end = pipe.sink()) {
        pipe.source().close();
        end.write(ByteBuffer.allocate(1));
      }
      return false;
    } catch (IOException closed) {
      return reason.equals(closed.getMessage());
    }
  }

  /** Drops everything after the first failure, so that the output has no gap in its middle. */
  private static final class Sink extends FilterOutputStream {
    volatile @Nullable IOException failure;

    Sink(OutputStream stream) {
      super(stream);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      try {
        if (failure == null) {
          out.write(bytes, from, length);
        }
      } catch (IOException e) {
        failure = e;
      }
    }
  }
}
