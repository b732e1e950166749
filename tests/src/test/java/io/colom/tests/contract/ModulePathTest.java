package io.colom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.ChildJvm;
import io.colom.testkit.HangGuard;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The library as a modular application meets it. */
@HangGuard
class ModulePathTest {
    private static final String APPLICATION = """
            package app;

            import io.colom.*;
            import io.colom.table.*;
            import java.nio.file.Path;

            public class Main {
                public static void main(String[] arguments) {
                    for (Filter filter : new Filter[] {Filter.BLOCKED_BLOOM, Filter.GUAVA_BLOOM}) {
                        // It is never closed, which must not keep the JVM from ending.
                        Colom db = Colom.open(
                                Path.of(arguments[0], filter.toString()), Options.builder().filter(filter).build());
                        for (int i = 0; i < 1000; i++) {
                            db.put(("key" + i).getBytes(), new byte[i]);
                        }
                        db.table("t", Schema.builder().key("k", Type.INT).build()).put(Row.of(1));
                        db.compact();
                        db.verify();
                        System.out.print(io.colom.sql.Sql.query(db, "SELECT k FROM t").iterator().next());
                        System.out.print(db.get("key7".getBytes()).length + " " + db.stats().kernels() + ";");
                    }
                }
            }
            """;

    @Test
    void needsNoFlagAndPrintsNothing(@TempDir Path folder) throws IOException {
        Path main =
                Files.writeString(Files.createDirectories(folder.resolve("app")).resolve("Main.java"), APPLICATION);
        Path module = Files.writeString(folder.resolve("module-info.java"), "module app { requires io.colom.sql; }");
        String modulePath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(Pattern.compile("[/\\\\](codecs|records|run-api|memtable|[a-z]+-format|compaction|cost-model"
                                + "|engine|query|colom-core|sql)[/\\\\]target"
                                + "|(commons-math3|guava|failureaccess|jspecify|lz4-java|re2j|jackson-core)-[0-9]")
                        .asPredicate())
                .collect(Collectors.joining(File.pathSeparator));
        String classes = folder.resolve("classes").toString();
        String[] compilation = {"-Werror", "-p", modulePath, "-d", classes, module.toString(), main.toString()};
        assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, compilation))
                .isZero();

        Process application = ChildJvm.start(List.of(
                "-p",
                modulePath + File.pathSeparator + classes,
                "-m",
                "app/app.Main",
                folder.resolve("data").toString()));

        assertThat(ChildJvm.output(application)).isEqualTo("[1]7 portable;[1]7 portable;");
    }
}
