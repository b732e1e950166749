package io.colom.cli.shell;

import static io.colom.testkit.command.Outcome.colom;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.cli.Main;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** {@code colom sql} in a process of its own, on a pseudo-terminal. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "needs the script command of util-linux")
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ShellTest {
    private static final String CTRL_C = "\003";
    private static final String CTRL_D = "\004";
    private static final String CTRL_P = "\020";

    @TempDir
    Path dir;

    private Process shell;
    private Reader screen;
    private Writer keys;

    @BeforeEach
    void start() throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                "script",
                "-qec",
                "stty cols 200 rows 50; exec \"$JAVA\" --enable-native-access=ALL-UNNAMED " + Main.class.getName()
                        + " sql store",
                "/dev/null");
        builder.environment()
                .putAll(Map.of(
                        "JAVA",
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                        "CLASSPATH", System.getProperty("java.class.path"),
                        "SHELL", "/bin/sh",
                        "TERM", "vt100",
                        "COLOM_HISTORY", dir.resolve("history").toString()));
        shell = builder.directory(dir.toFile()).redirectErrorStream(true).start();
        screen = shell.inputReader(UTF_8);
        keys = shell.outputWriter(UTF_8);
    }

    @AfterEach
    void stop() {
        shell.descendants().forEach(ProcessHandle::destroyForcibly);
        shell.destroyForcibly();
    }

    /** Types, and reads the screen until it has shown each text in turn. */
    private void type(String typed, String... awaited) throws IOException {
        keys.write(typed);
        keys.flush();
        for (String text : awaited) {
            StringBuilder shown = new StringBuilder();
            while (shown.indexOf(text) < 0) {
                int character = screen.read();
                assertThat(character).as("no '%s' in: %s", text, shown).isNotNegative();
                shown.append((char) character);
            }
        }
    }

    @Test
    void itEditsCompletesRemembersAndCancels() throws Exception {
        type(".help\r", "has no tables", "Run a script", "colom> ");
        type("CREATE TABLE readings (id INT PRIMARY KEY,\r", "...> ");
        type("\"the note\" VARCHAR, temperature DOUBLE);\r", "(no rows changed, ", "colom> ");
        type("INSERT INTO rea\t VALUES (1, 'a\\b!!', 21.5);\r", "(1 row changed, ", "colom> ");
        type(CTRL_P + "\r", "error: ", "colom> ");
        type(".mo\t csv\r", "\n", "colom> ");
        type("sel\t tempe\t, \"the\t FROM readings WHERE id != 0;\r", "21.5,a\\b!!", "(1 row, ", "colom> ");
        type("DELETE FROM readings", "readings");
        type(CTRL_C, "colom> ");
        type("BEGIN; DELETE FROM readings;\r", "(1 row changed, ", "colom*> ");
        type("SELECT 6 * 7; SELECT count(*) FROM range(1000000000000) r(i) WHERE i % 7 = 9;\r", "(1 row, ");
        type(CTRL_C, "cancelled", "colom*> ");
        type(CTRL_D, "the open transaction has been rolled back");

        assertThat(shell.waitFor()).isZero();
        assertThat(Files.readString(dir.resolve("history"))).contains("INSERT INTO readings VALUES");
        colom("export", dir.resolve("store"), "readings").printed("id,the note,temperature\n1,a\\b!!,21.5\n");
    }
}
