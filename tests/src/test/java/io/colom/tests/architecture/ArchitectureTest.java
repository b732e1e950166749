package io.colom.tests.architecture;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.colom.Durability;
import io.colom.Format;
import io.colom.MergeOperator;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules that keep the modules apart and the public API small. */
class ArchitectureTest {
    static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.colom");
    private static final String[] API = {
        "io.colom",
        "io.colom.table",
        "io.colom.micrometer",
        "io.colom.sql",
        "io.colom.jdbc",
        "io.colom.ycsb",
        "io.colom.kafka",
        "io.colom.flink"
    };
    private static final String[] LIBRARY = {
        "io.colom",
        "io.colom.table..",
        "io.colom.glue",
        "io.colom.query..",
        "io.colom.engine..",
        "io.colom.records..",
        "io.colom.compaction..",
        "io.colom.cost..",
        "io.colom.memtable..",
        "io.colom.sstable..",
        "io.colom.vest..",
        "io.colom.run..",
        "io.colom.codecs.."
    };

    /** What each part may use besides itself. "api" is the package io.colom. */
    private static final Map<String, Set<String>> MAY_USE = Map.ofEntries(
            Map.entry("codecs", Set.of()),
            Map.entry("cost", Set.of()),
            Map.entry("records", Set.of("codecs")),
            Map.entry("run", Set.of("records", "codecs")),
            Map.entry("memtable", Set.of("run", "records", "codecs")),
            Map.entry("sstable", Set.of("run", "records", "codecs")),
            Map.entry("vest", Set.of("run", "records", "codecs")),
            Map.entry("compaction", Set.of("run", "records", "codecs")),
            Map.entry(
                    "engine", Set.of("compaction", "memtable", "sstable", "vest", "run", "records", "codecs", "cost")),
            Map.entry("query", Set.of("records", "codecs")),
            Map.entry("glue", Set.of("query", "engine", "records", "codecs")),
            Map.entry(
                    "api",
                    Set.of("table", "glue", "query", "engine", "compaction", "run", "records", "codecs", "cost")),
            Map.entry("table", Set.of("api", "glue", "query", "engine", "run", "records", "codecs")),
            Map.entry("sql", Set.of("api", "table", "query", "records")),
            Map.entry("jdbc", Set.of("api", "table", "sql")),
            Map.entry("kafka", Set.of("api", "table", "sql")),
            Map.entry("flink", Set.of("api")),
            Map.entry("ycsb", Set.of("api")),
            Map.entry("micrometer", Set.of("api")),
            Map.entry("bench", Set.of("api", "ycsb", "table", "cost")),
            Map.entry("format bench", Set.of("bench", "engine", "compaction", "run", "records", "codecs", "cost")),
            Map.entry("model bench", Set.of("bench", "api", "table", "ycsb", "engine", "cost")),
            Map.entry("codec bench", Set.of("bench", "api", "table", "ycsb", "codecs")),
            Map.entry("table bench", Set.of("bench", "api", "table", "sql", "codecs")),
            Map.entry(
                    "cli",
                    Set.of(
                            "table bench",
                            "codec bench",
                            "api",
                            "table",
                            "sql",
                            "ycsb",
                            "bench",
                            "format bench",
                            "model bench",
                            "engine",
                            "cost")));

    private static String partOf(JavaClass type) {
        if (type.getPackageName().startsWith("io.colom.bench.formats")) {
            return "format bench"; // It times run files without a store around them.
        }
        if (type.getPackageName().matches("io\\.colom\\.bench\\.(tables|suites)")) {
            return "table bench"; // It also times filters without a store around them.
        }
        if (type.getPackageName().startsWith("io.colom.bench.calibration")) {
            return "model bench"; // It reads what a store has learned from its manifest.
        }
        if (type.getPackageName().startsWith("io.colom.bench.codecs")) {
            return "codec bench"; // It times columns without a store around them.
        }
        String[] words = type.getPackageName().split("\\.");
        return words.length == 2 ? "api" : words[2];
    }

    @Test
    void partsDependOnlyDownwards() {
        assertThat(PRODUCT.stream().map(ArchitectureTest::partOf).distinct())
                .contains("api", "codecs")
                .isSubsetOf(MAY_USE.keySet());
        assertThat(PRODUCT.stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> use.getTargetClass().getPackageName().startsWith("io.colom"))
                        .filter(use -> !mayUse(partOf(use.getOriginClass()), partOf(use.getTargetClass())))
                        .map(use -> use.getOriginClass().getName() + " uses "
                                + use.getTargetClass().getName())
                        .distinct())
                .isEmpty();
    }

    private static boolean mayUse(String user, String used) {
        return user.equals(used) || MAY_USE.get(user).contains(used);
    }

    @Test
    void formatsAreRegisteredInOnePlace() {
        assertThat(usersOf("io.colom.sstable", "io.colom.vest"))
                .filteredOn(name -> !name.matches("io\\.colom\\.(sstable|vest)\\..*"))
                .containsExactly("io.colom.engine.base.Formats");
    }

    @Test
    void oneClassNamesTheVectorApi() {
        assertThat(usersOf("jdk.incubator.vector")).containsExactly("io.colom.codecs.kernel.VectorKernels");
    }

    @Test
    void libraryUsesOnlyItsDeclaredDependencies() {
        classes()
                .that()
                .resideInAnyPackage(LIBRARY)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "",
                        "io.colom..",
                        "java..",
                        "javax.management",
                        "jdk.jfr",
                        "jdk.incubator.vector",
                        "org.jspecify..",
                        "com.google.common..",
                        "org.apache.commons.math3.transform",
                        "com.google.errorprone.annotations..")
                .check(PRODUCT);
    }

    @Test
    void publicSignaturesNameNoInternalType() {
        Stream<JavaClass> named = publicTypes()
                .flatMap(type -> Stream.concat(
                        Stream.concat(type.getAllRawSuperclasses().stream(), type.getAllRawInterfaces().stream()),
                        type.getMembers().stream()
                                .filter(ArchitectureTest::isVisible)
                                .flatMap(member -> member.getAllInvolvedRawTypes().stream())));

        assertThat(named.filter(type -> type.getPackageName().startsWith("io.colom")))
                .isNotEmpty()
                .allMatch(type -> List.of(API).contains(type.getPackageName())
                        && type.getModifiers().contains(JavaModifier.PUBLIC));
    }

    private static boolean isVisible(JavaMember member) {
        return !Collections.disjoint(member.getModifiers(), Set.of(JavaModifier.PUBLIC, JavaModifier.PROTECTED));
    }

    @Test
    void publicTypesCanGrow() {
        List<Class<?>> types = publicTypes().<Class<?>>map(JavaClass::reflect).toList();

        assertThat(types)
                .filteredOn(type -> !Modifier.isFinal(type.getModifiers()) && !type.isSealed())
                .as("the callbacks")
                .containsExactly(MergeOperator.class);
        assertThat(types).noneMatch(Class::isRecord);
        assertThat(types).contains(Format.class).filteredOn(Class::isEnum).containsExactly(Durability.class);
    }

    @Test
    void libraryTouchesFilesOnlyThroughTheSeam() {
        // The inspector is given a real file by the command line, and first asks what kind of thing it is.
        noClasses()
                .that()
                .resideInAnyPackage(LIBRARY)
                .and()
                .resideOutsideOfPackage("io.colom.run.fs")
                .and()
                .doNotHaveFullyQualifiedName("io.colom.engine.admin.Inspector")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.nio\\.file\\.Files|java\\.nio\\.channels\\..*"
                        + "|java\\.io\\.(RandomAccessFile|File(|Descriptor|(In|Out)putStream|Reader|Writer))")
                .check(PRODUCT);
    }

    @Test
    void libraryNeitherPrintsNorExitsNorLoadsNativeCode() {
        assertThat(PRODUCT.that(resideInAnyPackage(LIBRARY)).stream()
                        .flatMap(type -> type.getAccessesFromSelf().stream())
                        .map(access -> access.getTarget().getFullName()))
                .isNotEmpty()
                .noneMatch(name -> name.matches("java\\.lang\\.(System|Runtime)\\.(out|err|exit|halt|load).*"
                        + "|java\\.lang\\.IO\\..*|java\\.util\\.logging\\..*|.*\\.printStackTrace\\(\\)"));
    }

    private static Stream<JavaClass> publicTypes() {
        return PRODUCT.that(resideInAnyPackage(API)).stream()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC));
    }

    private static List<String> usersOf(String... packages) {
        return PRODUCT.stream()
                .filter(type -> type.getDirectDependenciesFromSelf().stream()
                        .anyMatch(use -> resideInAnyPackage(packages).test(use.getTargetClass())))
                .map(type -> type.getName().replaceAll("\\$.*", ""))
                .distinct()
                .toList();
    }
}
