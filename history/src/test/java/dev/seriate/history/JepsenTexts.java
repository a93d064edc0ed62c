package dev.seriate.history;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;

/** Reads Jepsen's texts for tests. */
final class JepsenTexts {
  private JepsenTexts() {}

  static History read(String text) {
    return read(text.getBytes(StandardCharsets.UTF_8));
  }

  static History read(byte[] bytes) {
    return new HistoryReader().read(new ByteArrayInputStream(bytes), "in");
  }

  /** Returns a committed transaction of some micro-operations, on a line. */
  static String ok(String microOps) {
    return op("ok", "[" + microOps + "]");
  }

  static String op(String type, String value) {
    return "{:type :" + type + ", :process 0, :f :txn, :value " + value + "}\n";
  }

  /** Returns each transaction's status and operations. */
  static String brief(History history) {
    return history.transactions().stream()
        .map(
            t ->
                t.status()
                    + t.operations().stream()
                        .map(
                            op ->
                                " "
                                    + op.kind().name().charAt(0)
                                    + ":"
                                    + op.key()
                                    + "="
                                    + op.value())
                        .collect(Collectors.joining()))
        .collect(Collectors.joining("; "));
  }

  static void assertRefused(String text, String... parts) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InvalidHistoryException.class)
        .hasMessageContainingAll(parts);
  }
}
