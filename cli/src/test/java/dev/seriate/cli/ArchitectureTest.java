package dev.seriate.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
          .importPackages("dev.seriate");

  @Test
  void dependenciesRunOneWay() {
    var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String module :
        List.of("history", "kernel", "encodings", "solver", "workloads", "protocols", "cli")) {
      layers = layers.layer(module).definedBy("dev.seriate." + module + "..");
    }
    layers
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("solver")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("protocols")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("encodings")
        .mayOnlyBeAccessedByLayers("solver", "protocols", "cli")
        .whereLayer("workloads")
        .mayOnlyBeAccessedByLayers("protocols", "cli")
        .check(CLASSES);
  }

  @Test
  void theKernelUsesTheModelAlone() {
    classes()
        .that()
        .resideInAPackage("..kernel..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "..kernel..",
            "dev.seriate.history",
            "..history.internal.model",
            "java..",
            "it.unimi.dsi.fastutil..",
            "org.jspecify..")
        .check(CLASSES);
  }

  @Test
  void noEngineLeansOnTheKernelsChecks() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..internal.normal",
            "..internal.graph",
            "..internal.prune",
            "..internal.formula",
            "..internal.strategy..",
            "..internal.engine..")
        .and()
        .haveSimpleNameNotEndingWith("Test")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*[.]kernel[.]internal[.](?!Fact|Rule$|Rule[$]|Certificate|Witness).*")
        .check(CLASSES);
  }

  @Test
  void theCommandLineUsesTheSolverAsAnyCallerWould() {
    noClasses()
        .that()
        .resideInAPackage("dev.seriate.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.seriate.solver.internal..")
        .check(CLASSES);
  }

  @Test
  void optionalLibrariesStayInTheirCorners() {
    noClasses()
        .that()
        .haveNameNotMatching(".*CsvRows")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..jackson.dataformat..", "..jackson.databind..")
        .check(CLASSES);
    noClasses()
        .that()
        .haveNameNotMatching(".*Z3Session.*")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.sosy_lab..", "com.microsoft..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(CLASSES);
  }
}
