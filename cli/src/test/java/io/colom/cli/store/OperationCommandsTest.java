package io.colom.cli.store;

import static io.colom.cli.bench.ToyRuns.measure;
import static io.colom.testkit.command.Outcome.colom;
import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.numbered;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.MergeOperator;
import io.colom.Options;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.Folders;
import io.colom.testkit.store.Joiner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that look after a store, also beside its application. */
class OperationCommandsTest {
    private static final Schema EVENTS =
            Schema.builder().key("id", Type.LONG).column("time", Type.TIMESTAMP).build();

    @TempDir
    Path dir;

    private Path store;
    private Path backups;

    @BeforeEach
    void nameFolders() {
        store = dir.resolve("store");
        backups = dir.resolve("backups");
    }

    @Test
    void readingCommandsWorkBesideAWriterAndChangeNothing() throws IOException {
        try (Colom db = Colom.open(store)) {
            db.put(bytes("flushed"), bytes("1"));
            db.flush();
            db.awaitMerges();
            db.put(bytes("logged"), bytes("2"));
            db.table("events", EVENTS).put(Row.of(7L, null));
            Map<Path, String> before = dump();

            colom("get", store, "logged").printed("2\n");
            colom("scan", store).printed("flushed\t1\nlogged\t2\n");
            colom("query", store, "SELECT id FROM events", "--format", "csv").printed("id\n7\n");
            colom("export", store, "events").printed("id,time\n7,\n");
            colom("verify", store).printed("ok\n");
            colom("checkpoint", store, dir.resolve("copy")).printed("");
            assertThat(colom("backup", "create", store, backups).out()).startsWith("created backup 1");
            assertThat(colom("list", store).out()).contains("events");
            assertThat(colom("estimate", store).out()).startsWith("about 2 entries");
            assertThat(colom("plan", store, "--mix", "point=1").out()).contains("default, now written as");
            assertThat(measure("calibrate --store", store, "--dir", dir, "--output", dir.resolve("profile"))
                            .err())
                    .contains("the sample of 'default' has 2 entries");
            colom("delete", store, "logged").refused(1, "already open");
            colom("drop", store, "events").refused(1, "already open");
            colom("compact", store).refused(1, "already open");

            assertThat(dump()).isEqualTo(before);
        }
        assertThat(colom("backup", "restore", backups, dir.resolve("restored")).status())
                .isZero();
        colom("get", dir.resolve("restored"), "logged").printed("2\n");
        colom("get", dir.resolve("copy"), "logged").printed("2\n");
    }

    /** Closing a lock file would drop this process's lock, so empty files are not opened. */
    private Map<Path, String> dump() throws IOException {
        Map<Path, String> files = new TreeMap<>();
        for (Path file : Folders.files(store)) {
            files.put(file, Files.size(file) == 0 ? "" : Files.readString(file, ISO_8859_1));
        }
        return files;
    }

    @Test
    void listAndDrop() {
        try (Colom db = Colom.open(store)) {
            db.keyspace("sessions").setTimeToLive(Duration.ofMinutes(90));
            db.table("events", EVENTS).setRetention("time", Duration.ofDays(30));
        }
        colom("list", store).printed("""
                name      kind      expires
                --------  --------  -----------------
                default   keyspace  -
                sessions  keyspace  90m after a write
                events    table     30d after time
                """);

        colom("drop", store, "sessions").printed("");
        colom("drop", store, "events").printed("");

        colom("drop", store, "events").refused(1, "no table or keyspace 'events'");
        colom("drop", store, "default").refused(1, "cannot be dropped");
        assertThat(colom("list", store).out().lines()).hasSize(3);
    }

    @Test
    void putWithATimeToLive() {
        for (String wrong : new String[] {"5", "0s", "-1s", "1.5h", "1w", "9999999999d"}) {
            colom("put", store, "k", "v", "--ttl=" + wrong).refused(2, "followed by ms, s, m, h or d");
        }
        assertThat(store).doesNotExist();

        colom("put", store, "k", "v", "--ttl", "2h").printed("");

        assertThat(getAfter(Duration.ofMinutes(110))).isEqualTo(bytes("v"));
        assertThat(getAfter(Duration.ofMinutes(121))).isNull();
    }

    private byte[] getAfter(Duration wait) {
        InstantSource later = InstantSource.fixed(Instant.now().plus(wait));
        try (Colom db =
                Colom.open(store, Options.builder().readOnly(true).clock(later).build())) {
            return db.get(bytes("k"));
        }
    }

    @Test
    void estimateAndCompactTakeARangeOrATable() {
        try (Colom db = Colom.open(store)) {
            fill(db, "a", 10, 10);
            fill(db, "b", 20, 10);
            db.keyspace("other").put(numbered("a", 0), bytes("v"));
            db.table("events", EVENTS).put(Row.of(7L, null));
        }
        assertThat(colom("estimate", store, "--prefix", "b").out()).matches("about 20 entries in \\d+ bytes\n");
        assertThat(colom("estimate", store, "--table", "events").out()).startsWith("about 1 entries");
        colom("estimate", store, "--table", "events", "--to", "b").refused(2, "--to does not go with --table");
        colom("compact", store, "--table", "typo").refused(1, "no table 'typo'");
        colom("compact", store, "--keyspace", "typo").refused(1, "no keyspace 'typo'");
        colom("compact", store, "--rate", "0").refused(2, "rate");
        assertThat(entriesInLastLevel()).isZero();

        colom("compact", store, "--table", "events").printed("");
        assertThat(entriesInLastLevel()).isEqualTo(1);
        colom("compact", store, "--keyspace", "other").printed("");
        assertThat(entriesInLastLevel()).isEqualTo(2);
        colom("compact", store, "--from", "c").printed("");
        assertThat(entriesInLastLevel()).isEqualTo(2);
        colom("compact", store, "--prefix", "a").printed("");
        assertThat(entriesInLastLevel())
                .as("all of the file that has the range")
                .isEqualTo(32);
    }

    private long entriesInLastLevel() {
        try (Colom db = Colom.open(store, Options.builder().readOnly(true).build())) {
            return db.stats().levels().getLast().entries();
        }
    }

    @Test
    void compactKeepsToItsRate() {
        try (Colom db = Colom.open(store)) {
            fill(db, "k", 600, 1000);
        }
        long start = System.nanoTime();

        colom("compact", store, "--rate", "1m").printed("");

        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(550));
    }

    @Test
    void valueThatNeedsTheApplicationsOperatorIsExplainedAndKept() {
        MergeOperator operator = new Joiner();
        Options options = Options.builder().mergeOperator("default", operator).build();
        byte[] merged;
        try (Colom db = Colom.open(store, options)) {
            db.put(bytes("plain"), bytes("v"));
            db.put(bytes("merged"), bytes("a"));
            db.flush();
            db.merge(bytes("merged"), bytes("b"));
            merged = db.get(bytes("merged"));
        }

        colom("get", store, "plain").printed("v\n");
        colom("get", store, "merged").refused(1, "needs its merge operator '" + operator.name() + "'");
        colom("scan", store).refused(1, "only the store's application has it");
        colom("compact", store).printed("");
        assertThat(colom("backup", "create", store, backups).status()).isZero();

        try (Colom db = Colom.open(store, options)) {
            assertThat(db.get(bytes("merged"))).isEqualTo(merged);
        }
    }

    @Test
    void backupsAreListedPrunedAndRestored() throws IOException {
        colom("backup", "create", store, backups).refused(1, "there is no store");
        colom("backup", "verify", backups).refused(1, "no backups");
        assertThat(dir).isEmptyDirectory();
        for (String value : new String[] {"1", "2", "3"}) {
            colom("put", store, "k", value).printed("");
            assertThat(colom("backup", "create", store, backups).out()).startsWith("created backup " + value);
        }

        colom("backup", "prune", backups).refused(2, "--keep");
        colom("backup", "prune", backups, "--keep", "0").refused(2, "whole number");
        assertThat(colom("backup", "prune", backups, "--keep", "2").out()).matches("removed backup 1 .*\n");
        assertThat(colom("backup", "list", backups).out())
                .matches("id +time +bytes +damage\n[- ]+\n 2 +\\S+Z +\\d+ +-\n 3 +\\S+Z +\\d+ +-\n");
        colom("backup", "verify", backups).printed("ok\n");
        colom("backup", "restore", backups, store).refused(1, "empty or absent");
        colom("backup", "restore", backups, dir.resolve("old"), "--id", "1").refused(1, "no backup 1");
        assertThat(colom("backup", "restore", backups, dir.resolve("old"), "--id", "2")
                        .out())
                .startsWith("restored backup 2");
        colom("get", dir.resolve("old"), "k").printed("2\n");
        colom("put", dir.resolve("other"), "k", "v").printed("");
        colom("backup", "create", dir.resolve("other"), backups).refused(1, "belong to another store");

        Path newest = Folders.files(backups).stream()
                .filter(file -> file.getFileName().toString().matches("000003-.*\\.backup"))
                .findFirst()
                .orElseThrow();
        assertThat(colom("inspect", newest).out()).startsWith("manifest of store");
        Files.writeString(newest, "oops");
        colom("backup", "verify", backups).refused(1, "backup 3 is damaged");
        colom("backup", "restore", backups, dir.resolve("new")).refused(1, "backup 3 is damaged");
        assertThat(colom("backup", "list", backups).out()).endsWith("damaged\n");
    }
}
