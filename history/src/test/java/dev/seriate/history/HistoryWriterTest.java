package dev.seriate.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HistoryWriterTest {
  private static String write(HistoryWriter writer, History history) throws IOException {
    StringWriter text = new StringWriter();
    writer.write(history, text);
    return text.toString();
  }

  @ParameterizedTest
  @EnumSource(names = {"JSONL", "TEXT"})
  void whatItWritesReadsBack(Format format) throws IOException {
    History history =
        History.builder()
            .transaction("t1")
            .write("x", "a b")
            .transaction(2)
            .read("x", "a b")
            .build();
    String text = write(new HistoryWriter().withFormat(format), history);
    History back =
        new HistoryReader()
            .withFormat(format)
            .read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "in");
    assertThat(write(new HistoryWriter(), back))
        .isEqualTo(
            """
            {"id":"t1","ops":[["w","x","a b"]]}
            {"id":2,"ops":[["r","x","a b"]]}
            """);
  }

  @Test
  void refusesAFormatThatIsOnlyRead() {
    assertThatThrownBy(() -> new HistoryWriter().withFormat(Format.COBRA))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("COBRA");
  }
}
