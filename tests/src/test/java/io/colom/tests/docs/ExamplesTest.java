package io.colom.tests.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the Java in the docs. */
class ExamplesTest {
    /** Examples that need a broker are copies of code that other tests run. */
    private static final Map<String, String> COPIES =
            Map.of("kafka-streams.md", "kafka-streams/src/test/java/io/colom/kafka/example/ManualTest.java");

    private static final String CLASS = """
            import static java.nio.charset.StandardCharsets.UTF_8;

            import io.colom.*;
            import io.colom.jdbc.*;
            import io.colom.micrometer.*;
            import io.colom.sql.*;
            import io.colom.table.*;
            import java.nio.*;
            import java.sql.*;
            import java.time.*;
            import java.util.*;

            public class %s extends io.colom.tests.docs.Surroundings {
                protected void run() throws Exception {
            %s
                }
            }
            """;

    @TempDir
    Path dir;

    @TestFactory
    Stream<DynamicTest> eachRuns() throws IOException {
        List<String> classes = new ArrayList<>();
        for (Page page : Page.all()) {
            for (String block : COPIES.containsKey(page.name()) ? List.<String>of() : page.javaBlocks()) {
                String name = page.name().replaceAll("\\W", "_") + classes.size();
                String confined = block.replace("Path.of(", "path(")
                        .replaceAll("\"jdbc:colom:([^\"]*)\"", "\"jdbc:colom:\" + path(\"$1\")");
                Files.writeString(dir.resolve(name + ".java"), CLASS.formatted(name, confined));
                classes.add(name);
            }
        }
        assertThat(classes).hasSizeGreaterThan(10);
        compile(classes);
        return classes.stream().map(name -> DynamicTest.dynamicTest(name, () -> run(name)));
    }

    @Test
    void copiesEqualTheCodeThatRuns() throws IOException {
        for (Map.Entry<String, String> copy : COPIES.entrySet()) {
            String source = Files.readString(Page.PROJECT.resolve(copy.getValue()));
            assertThat(Page.read(Page.PROJECT.resolve("docs").resolve(copy.getKey()))
                            .javaBlocks())
                    .isNotEmpty()
                    .allSatisfy(block -> assertThat(source).containsIgnoringWhitespaces(block));
        }
    }

    private void compile(List<String> classes) {
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-cp", System.getProperty("java.class.path")));
        classes.forEach(name -> arguments.add(dir.resolve(name + ".java").toString()));
        StringWriter messages = new StringWriter();
        PrintWriter out = new PrintWriter(messages);
        int status = ToolProvider.findFirst("javac").orElseThrow().run(out, out, arguments.toArray(String[]::new));
        assertThat(status).as(messages.toString()).isZero();
    }

    private void run(String name) throws Exception {
        try (URLClassLoader loader = new URLClassLoader(
                        new URL[] {dir.toUri().toURL()}, getClass().getClassLoader());
                Surroundings example =
                        (Surroundings) loader.loadClass(name).getConstructor().newInstance()) {
            example.prepare(dir.resolve(name));
            example.run();
        }
    }
}
