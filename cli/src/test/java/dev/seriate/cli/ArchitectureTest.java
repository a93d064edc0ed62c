package dev.seriate.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import dev.seriate.history.internal.model.Recording;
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
        List.of(
            "history",
            "kernel",
            "encodings",
            "solver",
            "workloads",
            "protocols",
            "report",
            "harness",
            "jdbc",
            "cli")) {
      layers = layers.layer(module).definedBy("dev.seriate." + module + "..");
    }
    layers
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("solver")
        .mayOnlyBeAccessedByLayers("report", "harness", "jdbc", "cli")
        .whereLayer("report")
        .mayOnlyBeAccessedByLayers("harness", "jdbc", "cli")
        .whereLayer("harness")
        .mayOnlyBeAccessedByLayers("jdbc", "cli")
        .whereLayer("jdbc")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("protocols")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("encodings")
        .mayOnlyBeAccessedByLayers("solver", "protocols", "cli")
        .whereLayer("workloads")
        .mayOnlyBeAccessedByLayers("protocols", "harness", "jdbc", "cli")
        .check(CLASSES);
  }

  @Test
  void noInternalPackagesImportEachOtherInACircle() {
    SlicesRuleDefinition.slices()
        .matching("dev.seriate.(**)")
        .that(
            DescribedPredicate.describe(
                "are internal", slice -> slice.getNamePart(1).contains("internal")))
        .should()
        .beFreeOfCycles()
        .check(CLASSES);
  }

  @Test
  void theKernelJudgesScansWithoutTheSearchsAbsences() {
    noClasses()
        .that()
        .resideInAPackage("..kernel..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*[.](Absences|RowIndex|ScanSpelling)")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAPackage("..kernel..")
        .should()
        .callMethod(Recording.class, "readsAbsence", int.class)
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
            "..internal.search..")
        .and()

        // These try a guess at the gate, which the answer must pass anyway.
        .haveNameNotMatching(".*[.](Shortcuts|OpenSwaps|ByRegister)([$].*)?")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            ".*[.]kernel[.]internal[.](?!Fact|Rule$|Rule[$]|Certificate|Witness|Evidence|Confirmed).*")
        .check(CLASSES);
  }

  @Test
  void theCommandLineUsesTheSolverAsAnyCallerWould() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.seriate.cli..", "..report..", "..harness..", "dev.seriate.jdbc..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("dev[.]seriate[.]solver[.]internal[.](?!ask[.]GivenOrder$).*")
        .check(CLASSES);
  }

  @Test
  void optionalLibrariesStayInTheirCorners() {
    noClasses()
        .that()
        .haveNameNotMatching(".*CsvRows(\\$.*)?")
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
