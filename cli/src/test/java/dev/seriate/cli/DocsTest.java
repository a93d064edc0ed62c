package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.protocols.internal.ProtocolName;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the manual true. */
class DocsTest {
  private static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(Cli.file(page)))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "README.md,Example,write skew",
    "docs/protocols.md,CommitOrder,'Accepted[order=[t1, t2]]'"
  })
  void theJavaExampleCompilesAndRuns(String page, String name, String printed, @TempDir Path folder)
      throws Exception {
    Path source = Files.writeString(folder.resolve(name + ".java"), blocks(page, "java").get(0));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-cp",
                    System.getProperty("java.class.path"),
                    source.toString()))
        .isZero();
    ProcessBuilder builder = Tools.seriate("-Xmx256m");
    builder.command().set(3, folder + File.pathSeparator + builder.command().get(3));
    builder.command().set(4, name);
    assertThat(Tools.output(builder.start())).contains(printed);
  }

  @Test
  void theReadmeShowsTheRealExplanation() throws IOException {
    assertThat(blocks("README.md", "text")).contains(ExamplesTest.check("write-skew.txt"));
  }

  @Test
  void eachProtocolsExampleIsAccepted() throws IOException {
    List<String> traces = blocks("docs/protocols.md", "json");
    assertThat(traces).hasSize(ProtocolName.values().length);
    for (int i = 0; i < traces.size(); i++) {
      assertThat(
              Cli.withInput(
                      traces.get(i),
                      "verify",
                      "--json",
                      "--protocol",
                      ProtocolName.values()[i],
                      "-")
                  .json())
          .containsEntry("order", List.of("t2", "t1"));
    }
  }

  @Test
  void everyLinkLeadsToAFile() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Cli.file("README.md"), Cli.file("CONTRIBUTING.md")));
    Arrays.stream(Cli.file("docs").toFile().listFiles())
        .filter(file -> file.getName().endsWith(".md"))
        .forEach(file -> pages.add(file.toPath()));
    for (Path page : pages) {
      for (Matcher link = Pattern.compile("]\\(([^):#]+)[)#]").matcher(Files.readString(page));
          link.find(); ) {
        assertThat(page.resolveSibling(link.group(1))).exists();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"a-store, store, SnapshotStoreTest", "an-application, shop, ShopTest"})
  void eachGuideQuotesItsExample(String guide, String project, String test) throws IOException {
    assertThat(
            Files.readString(
                Cli.file("examples/" + project + "/src/test/java/example/" + test + ".java")))
        .contains(blocks("docs/testing-" + guide + ".md", "java"));
  }
}
