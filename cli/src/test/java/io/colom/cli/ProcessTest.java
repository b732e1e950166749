package io.colom.cli;

import static io.colom.testkit.store.Data.fill;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.command.Outcome;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a process of its own can show. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs POSIX pipes and signals")
class ProcessTest {
    @TempDir
    Path dir;

    @Test
    void aShortCommandPrintsNoWarning() throws Exception {
        Outcome.of(colom("put", dir.toString(), "k", "v")).printed("");
    }

    @Test
    void aStoreThatAnotherProcessHoldsIsReadButNotWritten() throws Exception {
        try (Colom db = Colom.open(dir)) {
            db.put(new byte[] {'k'}, new byte[] {'v'});
            Outcome.of(colom("get", dir.toString(), "k")).printed("v\n");
            Outcome.of(colom("delete", dir.toString(), "k")).refused(1, "open");
        }
    }

    @Test
    void aScriptGoesOnWritingWhenItsReaderLeaves() throws Exception {
        String store = dir.resolve("store").toString();
        Path script = Files.writeString(
                dir.resolve("a.sql"), "SELECT * FROM range(1000000000000); CREATE TABLE t AS SELECT 7 AS n");
        Process sql = colom("sql", store, script.toString()).start();
        sql.getInputStream().close();

        assertThat(Outcome.errorsOf(sql)).isEmpty();
        assertThat(sql.waitFor()).isZero();
        Outcome.colom("export", store, "t").printed("n\n7\n");
    }

    @Test
    void scanEndsQuietlyWhenItsReaderLeaves() throws Exception {
        try (Colom db = Colom.open(dir)) {
            for (int i = 0; i < 2000; i++) {
                db.put(ByteBuffer.allocate(Integer.BYTES).putInt(i).array(), new byte[1000]);
            }
        }
        Process scan = colom("scan", dir.toString(), "--hex").start();
        assertThat(scan.inputReader().readLine()).startsWith("00000000\t");
        scan.getInputStream().close();

        assertThat(Outcome.errorsOf(scan)).isEmpty();
        assertThat(scan.waitFor()).isZero();
    }

    @Test
    void queryEndsQuietlyWhenItsReaderLeaves() throws Exception {
        try (Colom db = Colom.open(dir)) {
            Table table = db.table("t", Schema.builder().key("k", Type.STRING).build());
            for (int i = 1000; i < 9000; i++) {
                table.put(Row.of(i + "x".repeat(200)));
            }
        }
        Process query = colom("query", dir.toString(), "SELECT k FROM t").start();
        assertThat(query.inputReader().readLine()).isEqualTo("k");
        query.getInputStream().close();

        assertThat(Outcome.errorsOf(query)).isEmpty();
        assertThat(query.waitFor()).isZero();
    }

    @Test
    void aStoppedBenchmarkLeavesNeitherFilesNorProcesses() throws Exception {
        Process ycsb = colom("ycsb", "--dir", dir.toString(), "--records", "100", "--operations", "2000000000")
                .start();
        try {
            assertThat(ycsb.errorReader().readLine()).startsWith("colom: load: 100 operations");
            List<ProcessHandle> children = ycsb.descendants().toList();
            assertThat(dir).isNotEmptyDirectory();
            ycsb.toHandle().destroy();

            assertThat(ycsb.waitFor()).isNotZero();
            assertThat(children).isNotEmpty().noneMatch(ProcessHandle::isAlive);
            assertThat(dir).isEmptyDirectory();
        } finally {
            ycsb.destroy();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"from-rocksdb", "repair"})
    void aStoppedCopyLeavesNothing(String command, @TempDir Path source) throws Exception {
        // The command waits for ever on the first file that it reads.
        Files.createFile(source.resolve("CURRENT"));
        Outcome.of(new ProcessBuilder("mkfifo", "OPTIONS-1", "MANIFEST").directory(source.toFile()))
                .printed("");
        Path target = dir.resolve("new/copy");

        stopWhen(() -> Files.exists(target), command, source.toString(), target.toString());

        assertThat(dir).isEmptyDirectory();
    }

    @Test
    void aStoppedImportRemovesTheStoreThatItCreated(@TempDir Path files) throws Exception {
        Path file = files.resolve("long.csv.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write("1\n".repeat(10_000_000).getBytes(US_ASCII));
        }
        Path store = dir.resolve("new/store");

        stopWhen(() -> Files.exists(store), "import", store.toString(), "t", file.toString());

        assertThat(dir).isEmptyDirectory();
    }

    @Test
    void aStoppedCompactionLeavesTheFilesThatWereThere() throws Exception {
        try (Colom db = Colom.open(dir)) {
            fill(db, "k", 2000, 1000);
        }
        List<String> runs = runs();

        stopWhen(() -> !runs().equals(runs), "compact", dir.toString(), "--rate", "1k");

        assertThat(runs()).isEqualTo(runs);
        Outcome.colom("verify", dir).printed("ok\n");
    }

    private List<String> runs() {
        return Stream.of(dir.toFile().list())
                .filter(name -> name.endsWith(".run"))
                .sorted()
                .toList();
    }

    /** Sends the signal that the JVM treats as it does Ctrl-C, once the command is at work. */
    private static void stopWhen(BooleanSupplier atWork, String... arguments) throws Exception {
        Process process = colom(arguments).start();
        try {
            while (!atWork.getAsBoolean()) {
                assertThat(process.waitFor(5, TimeUnit.MILLISECONDS))
                        .as("it ended by itself")
                        .isFalse();
            }
            process.toHandle().destroy();

            assertThat(Outcome.errorsOf(process)).isEmpty();
            assertThat(process.waitFor()).isNotZero();
        } finally {
            process.destroyForcibly();
        }
    }

    private static ProcessBuilder colom(String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-XX:TieredStopAtLevel=1");
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command);
        // The JVM would announce these on standard error.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        return builder;
    }
}
