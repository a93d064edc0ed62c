package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.seriate.history.internal.model.Remedy;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class WordingTest {
  private static final Pattern FLAG = Pattern.compile("--[a-z]|JAVA_OPTS|-Xmx");
  private static final String ZEROS = "t1: r(x=0)\nt2: r(y=0)\n";

  @Test
  @Tag("slow")
  void noConstantOutsideTheCommandLineAndItsReportsNamesAFlag() throws IOException {
    Set<String> naming = new TreeSet<>();
    for (JavaClass type :
        new ClassFileImporter()
            .withImportOption(
                location ->
                    !location.matches(Pattern.compile(".*(/test/|test-classes|-tests\\.jar).*")))
            .importPackages("dev.seriate")) {
      if (constants(type).stream().anyMatch(FLAG.asPredicate())) {
        naming.add(type.getName());
      }
    }
    assertThat(naming)
        .contains(Flags.class.getName())
        .allMatch(name -> name.matches("dev\\.seriate\\.(cli|report|benchmarks)\\..*"));
  }

  /** Returns the texts in a class file's constant pool. */
  private static List<String> constants(JavaClass type) throws IOException {
    List<String> texts = new ArrayList<>();
    try (DataInputStream in =
        new DataInputStream(type.getSource().orElseThrow().getUri().toURL().openStream())) {
      in.skipNBytes(8);
      for (int left = in.readUnsignedShort() - 1; left > 0; left--) {
        switch (in.readUnsignedByte()) {
          case 1 -> texts.add(in.readUTF());
          case 5, 6 -> {
            // A long or a double takes two places.
            in.skipNBytes(8);
            left--;
          }
          case 7, 8, 16, 19, 20 -> in.skipNBytes(2);
          case 15 -> in.skipNBytes(3);
          default -> in.skipNBytes(4);
        }
      }
    }
    return texts;
  }

  @Test
  void theCommandLineNamesItsFlagsAndLeavesTheLibrarysWordsAlone() {
    assertThat(Cli.withInput(ZEROS, "check", "-").out()).contains("pass --initial 0.");
    assertThat(Cli.withInput(ZEROS, "check", "--json", "-").out()).contains("pass --initial 0.");
    assertThat(Cli.withInput(ZEROS, "check", "--timeout", "1e-9", "-").out())
        .contains("raise it with --timeout");
    assertThat(Cli.withInput("{\"id\":1,\"ops\":[]}\n{\"id\":", "check", "-").err())
        .contains("--allow-truncated");
    assertThat(Remedy.INITIAL_VALUE.text("100%")).isEqualTo("declare 100% as the initial value");
  }
}
