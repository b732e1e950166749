package io.colom.cli.store;

import static io.colom.testkit.command.Outcome.colom;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.cli.Main;
import io.colom.testkit.command.Outcome;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreCommandsTest {
    @TempDir
    Path dir;

    private Path store;

    @BeforeEach
    void nameTheStore() {
        store = dir.resolve("my store");
    }

    @Test
    void putGetDelete() {
        colom("put", store, "k", "v").printed("");
        colom("get", store, "k").printed("v\n");
        colom("delete", store, "k").printed("");
        colom("delete", store, "k").printed("");
        colom("get", store, "k").refused(1, "key not found: k");
    }

    @Test
    void argumentsStayTheUsersText() throws IOException {
        Path file = Files.writeString(dir.resolve("arguments"), "other");
        for (String text : List.of("@" + file, "@@x", "ключ 🔑", "", "\"quoted\"", "a\\n\tb", "-5", "${user.home}")) {
            colom("put", store, text, text).printed("");
            colom("get", store, text).printed(text + "\n");
        }
        colom("put", store, "--", "--hex", "--help").printed("");
        colom("get", store, "--", "--hex").printed("--help\n");
    }

    @Test
    void scanSelectsAndOrders() {
        for (String key : List.of("b2", "a", "c", "b1")) {
            colom("put", store, key, "v").printed("");
        }
        colom("scan", store).printed("a\tv\nb1\tv\nb2\tv\nc\tv\n");
        colom("scan", store, "--prefix", "b").printed("b1\tv\nb2\tv\n");
        colom("scan", store, "--prefix", "z").printed("");
        colom("scan", store, "--from", "b2").printed("b2\tv\nc\tv\n");
        colom("scan", store, "--to", "c", "--reverse", "--limit", "2").printed("b2\tv\nb1\tv\n");
    }

    @Test
    void anyBytesCanBeWrittenAndListed() {
        colom("put", store, "--hex", "00FF", "0xc3a9090a5c80e282").printed("");

        colom("get", store, "--hex", "00ff").printed("c3a9090a5c80e282\n");
        colom("scan", store, "--hex", "--prefix", "00").printed("00ff\tc3a9090a5c80e282\n");
        colom("scan", store, "--hex-keys").printed("00ff\té\\t\\n\\\\\\x80\\xe2\\x82\n");
        assertThat(colom("scan", store).out()).startsWith("\\x00\\xff\t");
    }

    @Test
    void onlyPutCreatesAKeyspace() {
        colom("put", store, "--keyspace", "users", "k", "v").printed("");

        colom("get", store, "--keyspace", "users", "k").printed("v\n");
        colom("get", store, "k").refused(1, "key not found");
        colom("scan", store, "--keyspace", "typo").refused(1, "no keyspace 'typo'");
        colom("get", store, "--keyspace", "typo", "k").refused(1, "no keyspace 'typo'");
        colom("delete", store, "--keyspace", "typo", "k").refused(1, "no keyspace 'typo'");
        colom("scan", store, "--keyspace", "users").printed("k\tv\n");
        colom("delete", store, "--keyspace", "users", "k").printed("");
        colom("scan", store, "--keyspace", "users").printed("");
        assertThat(colom("stats", store).out()).contains("users").doesNotContain("typo");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "get k",
                "delete k",
                "scan",
                "stats",
                "verify",
                "compact",
                "inspect",
                "list",
                "drop k",
                "estimate"
            })
    void onlyPutCreatesAStore(String command) {
        String[] words = command.split(" ");
        Outcome outcome = words.length == 1 ? colom(words[0], store) : colom(words[0], store, words[1]);

        outcome.refused(1, store.toString());
        assertThat(store).doesNotExist();
    }

    @Test
    void badArgumentsCreateNothing() {
        colom().refused(2, "subcommand");
        colom("frobnicate").refused(2, "frobnicate");
        colom("put", store, "k").refused(2, "VALUE");
        colom("put", store, "--hex", "abc", "00").refused(2, "'abc' is not hexadecimal");
        colom("put", store, "\uFFFD", "v").refused(2, "--hex");
        colom("put", store, "k".repeat(70_000), "v").refused(1, "key");
        colom("put", store, "--keyspace", "", "k", "v").refused(2, "keyspace name");
        colom("put", "", "k", "v").refused(2, "empty");
        colom("scan", store, "--from", "b", "--to", "a").refused(2, "range");
        colom("scan", store, "--prefix", "a", "--to", "b").refused(2, "cannot be combined");
        colom("scan", store, "--limit", "-1").refused(2, "not a whole number");

        assertThat(store).doesNotExist();
    }

    @Test
    void aFolderThatHoldsSomethingElseIsLeftAlone() throws IOException {
        Path notes = Files.writeString(dir.resolve("notes.txt"), "mine");

        colom("put", dir, "k", "v").refused(1, dir.toString());
        colom("put", notes, "k", "v").refused(1, notes.toString());
        colom("inspect", notes).refused(1, "notes.txt");
        assertThat(dir.toFile().list()).containsExactly("notes.txt");
    }

    @Test
    void onlyDebugShowsAStackTrace() {
        assertThat(colom("--debug", "stats", store).err()).contains("\tat io.colom.");
        assertThat(colom("stats", store, "--debug").err()).contains("\tat io.colom.");
    }

    @Test
    void compactMovesEverythingToTheLastLevel() throws IOException {
        fill();
        colom("compact", store).printed("");

        assertThat(colom("stats", store).out())
                .containsPattern("level +format +runs +files +entries +bytes")
                .containsPattern("\n0 +- +0 +0 +0 +0\n")
                .containsPattern("\n6 +VEST +1 +1 +1000 +\\d+\n")
                .contains("kernels: ");
        assertThat(colom("inspect", largestFile()).out()).contains("VEST");
    }

    @Test
    void aCheckpointIsAnIndependentStore() {
        Path copy = dir.resolve("copy");
        colom("put", store, "k", "old").printed("");
        colom("checkpoint", store, copy).printed("");
        colom("put", store, "k", "new").printed("");

        colom("checkpoint", store, copy).refused(1, copy.toString());
        colom("get", copy, "k").printed("old\n");
    }

    @Test
    void repairSaysWhatWasLost() throws IOException {
        colom("put", store, "a", "old").printed("");
        colom("put", store, "b", "kept").printed("");
        colom("repair", store, dir.resolve("whole")).printed("salvaged 2 entries; nothing was lost\n");
        colom("compact", store).printed("");
        colom("delete", store, "a").printed("");
        try (Stream<Path> files = Files.list(store)) {
            Files.delete(files.filter(file -> file.toString().endsWith(".run"))
                    .max(Path::compareTo)
                    .orElseThrow());
        }

        Outcome outcome = colom("repair", store, dir.resolve("repaired"));

        assertThat(outcome.status()).isZero();
        assertThat(outcome.err()).contains("the file is missing");
        assertThat(outcome.out().lines())
                .containsExactly(
                        "keyspace 'default', [\"a\", \"a\\x00\"): may be missing, or show older or deleted values",
                        "salvaged 2 entries");
        colom("get", dir.resolve("repaired"), "b").printed("kept\n");
        colom("repair", store, dir.resolve("repaired")).refused(1, "empty or absent");
        colom("repair", dir.resolve("absent"), dir.resolve("other")).refused(1, "there is no store");
    }

    @Test
    void verifyNamesAnAlteredFile() throws IOException {
        fill();
        colom("verify", store).printed("ok\n");
        Path run = largestFile();
        byte[] bytes = Files.readAllBytes(run);
        bytes[bytes.length / 2] ^= 1;
        Files.write(run, bytes);

        colom("verify", store).refused(1, run.getFileName().toString());
    }

    @Test
    void outputThatCannotBeWrittenIsAFailure() {
        colom("put", store, "k", "v").printed("");
        OutputStream full = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                throw new IOException("No space left on device");
            }
        };
        ByteArrayOutputStream err = new ByteArrayOutputStream();

        assertThat(Main.run(full, err, "scan", store.toString())).isOne();
        assertThat(err.toString()).contains("cannot write the output: No space left on device");
    }

    private void fill() {
        Random random = new Random(1);
        try (Colom db = Colom.open(store)) {
            for (int i = 0; i < 1000; i++) {
                byte[] bytes = new byte[100];
                random.nextBytes(bytes);
                db.put(bytes, bytes);
            }
        }
    }

    private Path largestFile() throws IOException {
        try (Stream<Path> files = Files.list(store)) {
            return files.max(Comparator.comparingLong(file -> file.toFile().length()))
                    .orElseThrow();
        }
    }
}
