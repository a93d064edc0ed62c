package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Code written against a release still compiles, links and gives the same answers. */
class ReleasedApiTest {
  @TempDir Path folder;

  static List<Path> lists() throws IOException {
    return Releases.files("api.txt");
  }

  @ParameterizedTest
  @MethodSource("lists")
  void theReleasedApiStillHolds(Path list) throws IOException {
    List<String> released = Files.readAllLines(list);
    assertThat(released).anyMatch(line -> line.startsWith("dev.seriate.solver.Seriate: "));
    assertThat(PublicApi.broken(released, getClass().getClassLoader()))
        .as("the lines of %s that no longer hold", list)
        .isEmpty();
  }

  static List<Path> programs() throws IOException {
    return Releases.files("programs/*.java");
  }

  @ParameterizedTest
  @MethodSource("programs")
  @SuppressWarnings("unchecked")
  void aProgramPrintsWhatItDidWithItsRelease(Path source) throws Exception {
    String name = source.getFileName().toString().replace(".java", "");
    StringWriter printed = new StringWriter();
    try (URLClassLoader loader = compile(source, System.getProperty("java.class.path"))) {
      Object program = loader.loadClass(name).getConstructor().newInstance();
      ((Consumer<PrintWriter>) program).accept(new PrintWriter(printed));
    }
    assertThat(printed.toString().lines())
        .containsExactlyElementsOf(Files.readAllLines(source.resolveSibling(name + ".out")));
  }

  @Test
  void levelAndResultMayNotGrow() {
    List<String> shorter =
        List.of(
            "dev.seriate.history.Level: constants SERIALIZABLE SESSION",
            "dev.seriate.solver.Result: permits Serializable Violation");
    assertThat(PublicApi.broken(shorter, getClass().getClassLoader())).isEqualTo(shorter);
  }

  @Test
  void aMissingTypeIsABreak() {
    List<String> gone = List.of("dev.seriate.solver.Gone: is class");
    assertThat(PublicApi.broken(gone, getClass().getClassLoader())).isEqualTo(gone);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          public class A {}                            | class A {}                                           | is class
          public class A {}                            | public final class A {}                              | is extensible
          public class A {}                            | public abstract class A {}                           | is instantiable
          public class A {}                            | public class A { public A(int i) {} }                | public new()
          public class A implements Cloneable {}       | public class A {}                                    | extends java.lang.Cloneable
          public class A { public int f; }             | public class A { public final int f = 0; }           | lets assign f
          public class A { public void m() {} }        | public class A { void m() {} }                       | public void m()
          public class A { public void m() {} }        | public class A { public static void m() {} }         | public void m()
          public class A { public void m() {} }        | public class A { public final void m() {} }          | lets override m()
          public interface A { Object m(); }           | public interface A { String m(); }                   | public java.lang.Object m()
          public interface A { void m(); }             | public interface A { void m() throws Exception; }    | public void m()
          public interface A { Class<?> m(); }         | public interface A { Class<A> m(); }                 | public java.lang.Class<?> m()
          public interface A { void m(int... i); }     | public interface A { void m(int[] i); }              | public void m(int[] as varargs)
          public interface A { void m(); }             | public interface A { void m(); void n(); }           | requires m()
          public interface A {}                        | public interface A extends Runnable {}               | requires nothing
          public interface A { default void m() {} }   | public interface A { void m(); }                     | requires nothing
          public enum A { X, Y }                       | public enum A { X, Z, Y }                            | constants X Y
          public record A(int i) {}                    | public record A(int i, int j) {}                     | components (i)
          public sealed interface A { record X() implements A {} } | public sealed interface A { record W() implements A {} record X() implements A {} } | permits X
          """)
  void aBreakIsReported(String before, String after, String fact) throws Exception {
    assertThat(broken(before, after)).contains("A: " + fact);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          public final class A {}                         | public class A { public void m() {} }
          public class A { public void m(Class<?> c) {} } | public class A extends B {} class B { public void m(Class<?> c) {} }
          public interface A { void m(); }                | public interface A { void m(); default void n() {} }
          public interface A { void m(); }                | public interface A { default void m() {} }
          public enum A { X, Y }                          | public enum A { X, Y, Z }
          public sealed interface A { record X() implements A {} } | public sealed interface A { record X() implements A {} record Y() implements A {} }
          """)
  void aCompatibleChangePasses(String before, String after) throws Exception {
    assertThat(broken(before, after)).isEmpty();
  }

  private List<String> broken(String before, String after) throws Exception {
    try (URLClassLoader released = compile(before);
        URLClassLoader current = compile(after)) {
      return PublicApi.broken(PublicApi.lines(released.loadClass("A")), current);
    }
  }

  private URLClassLoader compile(String source) throws IOException {
    return compile(Files.writeString(folder.resolve("A.java"), source), folder.toString());
  }

  private URLClassLoader compile(Path file, String classPath) throws IOException {
    Path classes = Files.createTempDirectory(folder, "classes");
    String[] arguments = {
      "-proc:none", "-cp", classPath, "-d", classes.toString(), file.toString()
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    return new URLClassLoader(new URL[] {classes.toUri().toURL()}, getClass().getClassLoader());
  }
}
