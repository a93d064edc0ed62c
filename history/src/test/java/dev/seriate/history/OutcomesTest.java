package dev.seriate.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.seriate.history.internal.format.lines.NativeWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The spellings of an outcome in native records. */
class OutcomesTest {
  private static History read(String fields) {
    return new HistoryReader()
        .read(
            new ByteArrayInputStream(
                ("{'id':1,'ops':[]," + fields + "}")
                    .replace('\'', '"')
                    .getBytes(StandardCharsets.UTF_8)),
            "in");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      'committed':false | ABORTED
      'committed':true | COMMITTED
      'is_committed':0 | ABORTED
      'Aborted':'yes' | ABORTED
      'aborted':false | COMMITTED
      'ok':false,'timedOut':true | UNKNOWN
      'timedOut':true,'ok':false | UNKNOWN
      'rolled-back':true | ABORTED
      'outcome':'rollback' | ABORTED
      'Status':'failed' | ABORTED
      'status':'ok' | COMMITTED
      'status':'info','committed':false | UNKNOWN
      'status':'committed','result':'fail' | COMMITTED
      'type':'fail' | ABORTED
      'result':false | COMMITTED
      'commit':0 | COMMITTED
      'committed':1700000000 | COMMITTED
      """)
  void plainSpellingsAreHonouredAndSurviveExport(String fields, Status status) throws IOException {
    History history = read(fields);
    assertThat(history.transactions().get(0).status()).isEqualTo(status);
    StringWriter copy = new StringWriter();
    NativeWriter.write(history, copy);
    assertThat(
            new HistoryReader()
                .read(
                    new ByteArrayInputStream(copy.toString().getBytes(StandardCharsets.UTF_8)),
                    "copy")
                .transactions()
                .get(0)
                .status())
        .isEqualTo(status);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'committed':'perhaps'",
        "'committed':null",
        "'outcome':40001",
        "'status':'committed','committed':false",
        "'ok':true,'aborted':true"
      })
  void whatIsUnclearIsRefused(String fields) {
    assertThatThrownBy(() -> read(fields))
        .isInstanceOf(InvalidHistoryException.class)
        .hasMessageContaining("in:1: expected")
        .hasMessageContaining("outcome");
  }

  @Test
  void anErrorDrawsAWarningAndAnOutcomeNone() {
    assertThat(read("'error':'deadlock'").warnings())
        .singleElement()
        .asString()
        .contains("counts as committed");
    assertThat(read("'committed':false").warnings()).isEmpty();
  }
}
