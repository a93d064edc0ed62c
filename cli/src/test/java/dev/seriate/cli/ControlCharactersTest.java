package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.internal.model.JsonTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No output passes on a control character from a history or from a file's name. */
class ControlCharactersTest {
  private static final String IN_JSON =
      "\\u0001\\u001b\\r\\nLEAK\\u007f\\u0085\\u009b\\u061c\\u200f\\u2028\\u2029\\u202e\\u2066\\ufffe\\uffff😀";
  private static final String RAW =
      "[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}\\x{fffe}\\x{ffff}&&[^\\n]]|\\nLEAK";

  /** With ' for a quotation mark and ~ for the characters. */
  private static final List<String> HISTORIES =
      List.of(
          "{'id':'a~','session':'s~','n~':'~','ops':[['w','x~','v~'],['w',{'k~':['~']},1]]}\n{'id':'b~','ops':[['r','x~','v~']]}",
          "{'id':'a~','session':'s~','start':1,'end':2,'n~':'~','ops':[['r','x~',null],['w','y~','~']]}\n"
              + "{'id':'b~','session':'t~','start':1,'end':2,'ops':[['r','y~',null],['w','x~',{'~':'~'}]]}",
          "{'id':'a~','ops':[['r','x~','v~']]}",
          "{'id':'a~','status':'aborted','ops':[['append','x~','v~']]}\n{'id':'b~','ops':[['r','x~',['v~']]]}",
          "{'id':'a~','ops':[['scan',{'keys':['a~','z~']},[]],['w','b~',1]]}\n{'id':'b~','ops':[['scan',{'keys':['a~','z~']},[]],['w','c~',1]]}",
          "{'id':'a~','ops':[['~','x',1]]}");

  @TempDir Path folder;

  private static String expand(String history) {
    return history.replace('\'', '"').replace("~", IN_JSON);
  }

  @Test
  void everyOutputEscapesThem() throws IOException {
    for (String history : HISTORIES) {
      Path file = Files.writeString(folder.resolve("h\u001b\nLEAK.jsonl"), expand(history));
      assertThat(Cli.run("stats", file).status()).isEqualTo(history.contains("[['~'") ? 2 : 0);
      for (String line :
          List.of(
              "check --all --html - --dot -",
              "check --json --all",
              "check --order-by ts",
              "check --isolation causal --html -",
              "classify --html -",
              "classify --json",
              "crosscheck",
              "stats",
              "stats --json",
              "verify --protocol mvto",
              "export --to jsonl",
              "export --to text",
              "export --to dimacs",
              "export --to smtlib")) {
        Cli run = Cli.run(Stream.concat(Arrays.stream(line.split(" ")), Stream.of(file)).toArray());
        assertThat(run.status()).as(run.err()).isLessThan(3);
        assertThat(run.out() + run.err()).as("%s of %s", line, history).doesNotContainPattern(RAW);
      }
    }
  }

  @Test
  void escapingKeepsTheContent() throws IOException {
    String history = expand(HISTORIES.get(0));
    String id = "a" + JsonTrees.parseObject("{\"text\":\"" + IN_JSON + "\"}").get("text");
    for (String format : List.of("jsonl", "text")) {
      String exported = Cli.withInput(history, "export", "--to", format, "-").out();
      Cli result = Cli.withInput(exported, "check", "--json", "-");
      assertThat((List<?>) result.json().get("order")).first().isEqualTo(id);
      assertThat(result.out()).contains("😀");
      Path saved = Files.writeString(folder.resolve("result"), result.out());
      assertThat(Cli.withInput(history, "verify", "--result", saved, "-").status()).isZero();
    }
  }

  @Test
  void halfASurrogatePairIsEscapedToo() {
    assertThat(JsonTrees.write("\ud800 \udc00😀")).isEqualTo("\"\\ud800 \\udc00😀\"");
  }
}
