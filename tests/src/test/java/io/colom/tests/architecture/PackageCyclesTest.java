package io.colom.tests.architecture;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import io.colom.tests.architecture.planted.Upper;
import io.colom.tests.architecture.planted.below.Lower;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** No package may depend on itself through others. Every package counts by itself, subpackages too. */
class PackageCyclesTest {
    /**
     * The one exception, which counts as a single package: a store gives tables, and a table belongs to a store. The
     * sealed interfaces of tables must name their implementations, which lie in a package that is not exported.
     */
    private static final Set<String> API = Set.of("io.colom", "io.colom.table", "io.colom.table.internal");

    private static final ArchRule NO_CYCLES =
            slices().assignedFrom(new ByPackage()).should().beFreeOfCycles();

    /** The order of the engine's packages. Each may use only those before it. */
    private static final List<String> ENGINE = List.of(
            "base", "log", "manifest", "state", "feed", "merge", "write", "read", "scan", "txn", "store", "admin");

    @Test
    void productHasNoCycles() {
        NO_CYCLES.check(ArchitectureTest.PRODUCT);
    }

    @Test
    void aCycleBetweenAPackageAndItsSubpackageIsFound() {
        assertThatThrownBy(() -> NO_CYCLES.check(new ClassFileImporter().importClasses(Upper.class, Lower.class)))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("Cycle detected", Lower.class.getPackageName());
    }

    @Test
    void enginePackagesUseOnlyEarlierOnes() {
        assertThat(ArchitectureTest.PRODUCT.stream()
                        .filter(type -> rankInEngine(type) >= 0)
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
                .isNotEmpty()
                .allMatch(use -> rankInEngine(use.getTargetClass()) <= rankInEngine(use.getOriginClass()));
    }

    @Test
    void everyEnginePackageHasAPlaceInTheOrder() {
        assertThat(ArchitectureTest.PRODUCT.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> name.startsWith("io.colom.engine"))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(
                        ENGINE.stream().map(name -> "io.colom.engine." + name).toList());
    }

    private static int rankInEngine(JavaClass type) {
        return ENGINE.indexOf(type.getPackageName().replace("io.colom.engine.", ""));
    }

    private static final class ByPackage implements SliceAssignment {
        @Override
        public SliceIdentifier getIdentifierOf(JavaClass type) {
            String name = type.getPackageName();
            if (!name.startsWith("io.colom")) {
                return SliceIdentifier.ignore();
            }
            return SliceIdentifier.of(API.contains(name) ? "io.colom" : name);
        }

        @Override
        public String getDescription() {
            return "packages";
        }
    }
}
