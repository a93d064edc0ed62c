package dev.seriate.history;

import static dev.seriate.history.Texts.read;
import static dev.seriate.history.Texts.spell;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class NoHistoryTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
      r1(x) w2(x) w1(x) c1 c2 | 't1: r(x from t0) w(x)', 't2: w(x)'
      H1: W1[X], R2[X], A1, R3[X] | 't1 [status=aborted]: w(X)', 't2: r(X from t1)', 't3: r(X from t0)'
      Exercise 4~S = w_1(x); r₂(x); w1(x); r2(x) | 't1: w(x=1) w(x)', 't2: r(x=1) r(x from t1)'
      w1[x=10]~r2[x=10]~c2 | 't1: w(x)', 't2: r(x from t1)'
      S: w1(x=1) r2(x=1) | 't1: w(x)', 't2: r(x from t1)'
      """)
  void aScheduleIsShownInTheNotation(String schedule, String lines) {
    assertThatThrownBy(() -> read(schedule))
        .hasMessageContaining("textbook schedule")
        .hasMessageEndingWith(lines.replace('\'', '"'));
    assertThat(read(lines.replace("', '", "~").replace("'", "")).transactions()).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
      {'action': 'call', 'data': {'type': 'invoke'}} | in:1: expected a history in JSON Lines
      {'level': 'info', 'id': 4} | none of the known formats
      2030-01-02 03:04:05 INFO server.start(8080) | none of the known formats
      {'type': 'request', 'path': '/'} | none of the known formats
      ```~w(1,1,1,1)~``` | in:1: expected the history alone, found a Markdown code fence
      w(1;5;0;0)~ | in:1: expected a comma after the key
      [INFO] Building | none of the known formats
      Starting: the server | none of the known formats
      ~<!DOCTYPE html>~<html> | HTML page
      version https://git-lfs.github.com/spec/v1~oid sha256:00 | git lfs pull
      {'file': 'a.jsonl', 'valid': true, 'verdict': 'serializable', 'order': ['1']} | a result that Seriate wrote
      {'file': 'a.jsonl', 'transactions': 1, 'strongest': {}} | a result that Seriate wrote
      'x', 1]]}~{'id': 2, 'ops': []} | in:1: expected JSON, as from line 2 on
      ,2,3,4)~r(1,2,3,5)~ | in:1: expected r or w
      t1 w(x)~t2: r(x from t1)~ | in:1: expected a colon
      """)
  void otherTextIsNamed(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InvalidHistoryException.class)
        .hasMessageContaining(message);
  }

  @Test
  void archivesAreNamed() {
    Map.of(
            "PK\3\4\24\0history.edn",
            "zip archive",
            "PK\3\4\24\0xl/workbook.xml",
            "save the sheet as CSV",
            "a" + "\0".repeat(256) + "ustar\0",
            "tar archive",
            "\50\265\57\375",
            "zstd -d",
            "\3757zXZ\0",
            "xz -d",
            "BZh91AY&SY",
            "bzip2 -d")
        .forEach(
            (bytes, message) ->
                assertThatThrownBy(
                        () ->
                            new HistoryReader()
                                .read(new ByteArrayInputStream(bytes.getBytes(ISO_8859_1)), "in"))
                    .hasMessageContaining(message));
  }

  @ParameterizedTest
  @EnumSource(names = {"JSONL", "TEXT", "PLUME", "DBCOP_JSON", "DBCOP_TEXT", "CSV"})
  void aTitleIsPassedOverWithAWarning(Format format) {
    String text = new String(Samples.of(format), UTF_8);
    for (String title :
        List.of("Lost update~", "\uFEFF~Run 3: the seats (é)\r~=====~~", "What we saw:~")) {
      for (HistoryReader reader :
          List.of(new HistoryReader(), new HistoryReader().withFormat(format))) {
        History history = read(reader, title + text);
        assertThat(spell(history)).isEqualTo(spell(read(text)));
        assertThat(history.warnings())
            .anyMatch(warning -> warning.contains("passed over the title"));
      }
    }
  }

  @Test
  void logsOfTextAreNotCobras(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("server.log"), "Starting Server on port 8080\n");
    assertThatThrownBy(() -> new HistoryReader().read(folder))
        .hasMessageContaining("server.log is text");
    assertThatThrownBy(() -> new HistoryReader().read(folder.resolve("server.log")))
        .hasMessageContaining("none of the known formats");
    Files.write(folder.resolve("T0.log"), Samples.of(Format.COBRA));
    assertThat(new HistoryReader().read(folder).warnings())
        .singleElement()
        .asString()
        .contains("server.log: left out");
    Files.writeString(folder.resolve("T1.log"), "version https://git-lfs.github.com/spec/v1\n");
    assertThatThrownBy(() -> new HistoryReader().read(folder)).hasMessageContaining("Git LFS");
  }
}
