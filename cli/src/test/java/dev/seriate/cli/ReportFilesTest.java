package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class ReportFilesTest {
  @TempDir Path folder;

  private Element junit() throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(folder.resolve("out.xml").toFile())
        .getDocumentElement();
  }

  @Test
  void eachPathIsATestCaseAndUsersTextStaysText() throws Exception {
    Path odd =
        Files.writeString(
            folder.resolve("`odd`.jsonl"),
            "{\"id\":\"```\\n# <b>]]>&\\u0001\\uffff\",\"ops\":[[\"r\",\"x\",1]]}\n");
    Cli run =
        Cli.run(
            "check",
            "--junit",
            folder.resolve("out.xml"),
            "--markdown",
            folder.resolve("out.md"),
            Cli.file("examples/serializable.txt"),
            odd,
            folder.resolve("missing"));
    assertThat(run.status()).isEqualTo(2);
    Element suite = junit();
    assertThat(Stream.of("tests", "failures", "errors").map(suite::getAttribute))
        .containsExactly("3", "1", "1");
    assertThat(suite.getElementsByTagName("failure").item(0).getTextContent()).contains("<b>]]>&");
    String outsideCode =
        Files.readString(folder.resolve("out.md"))
            .replaceAll("(?s)(?<!`)(`+)(?!`).*?(?<!`)\\1(?!`)", "");
    assertThat(outsideCode).contains("###").doesNotContain("<b>", "odd", "`");
  }

  @Test
  void classifyVerifyAndCrosscheckWriteThemToo() throws Exception {
    Path history = Cli.file("examples/write-skew.txt");
    Path result =
        Files.writeString(folder.resolve("result.json"), Cli.run("check", "--json", history).out());
    for (List<?> command :
        List.of(
            List.of("classify"), List.of("verify", "--result", result), List.of("crosscheck"))) {
      Files.deleteIfExists(folder.resolve("out.xml"));
      Cli run =
          Cli.run(
              Stream.concat(
                      command.stream(), Stream.of("--junit", folder.resolve("out.xml"), history))
                  .toArray());
      assertThat(junit().getElementsByTagName("system-out").item(0).getTextContent())
          .isEqualTo(run.out())
          .isNotEmpty();
    }
  }

  @Test
  void noReportReplacesItsInput() throws IOException {
    Path history = Files.copy(Cli.file("examples/write-skew.txt"), folder.resolve("in.txt"));
    assertThat(Cli.run("check", "--markdown", history, history).status()).isEqualTo(2);
    assertThat(history).hasSameTextualContentAs(Cli.file("examples/write-skew.txt"));
  }
}
