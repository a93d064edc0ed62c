import dev.seriate.history.Format;
import dev.seriate.history.History;
import dev.seriate.history.HistoryReader;
import dev.seriate.history.HistoryWriter;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Level;
import dev.seriate.protocols.Order;
import dev.seriate.protocols.Protocol;
import dev.seriate.protocols.Protocols;
import dev.seriate.protocols.Verification;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;

/** Reads and writes histories, and checks the orders of protocols. */
public class Traces implements Consumer<PrintWriter> {
  @Override
  public void accept(PrintWriter out) {
    History history = read("t2: r(x=1) w(y=2)\nt1: r(y=null) w(x=1)\n");
    try {
      new HistoryWriter().write(history, out);
      new HistoryWriter().withFormat(Format.TEXT).write(history, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    try {
      read("t1: r(x");
    } catch (InvalidHistoryException expected) {
      out.println("bad input threw");
    }

    for (String name : List.of("2pl", "mvto", "ssn", "aria", "snapchain")) {
      History trace = Protocols.trace(name, history, List.of("t1", "t2"));
      out.println(name + ": " + facts(Protocols.named(name), trace));
    }
    out.println("as listed: " + facts(trace -> Order.total(trace.transactions()), history));
  }

  private static History read(String text) {
    return new HistoryReader()
        .read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "text");
  }

  private static String facts(Protocol protocol, History trace) {
    return Protocols.verify(protocol, trace, Level.SERIALIZABLE) instanceof Verification.Accepted accepted
        ? "accepted " + accepted.order()
        : "rejected";
  }
}
