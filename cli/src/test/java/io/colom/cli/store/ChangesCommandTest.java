package io.colom.cli.store;

import static io.colom.testkit.command.Outcome.colom;
import static io.colom.testkit.store.Data.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.KeyRange;
import io.colom.WriteBatch;
import io.colom.cli.Main;
import io.colom.table.Row;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.ChildJvm;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ChangesCommandTest {
    @TempDir
    Path store;

    @Test
    void printsEachCommitAsALineBesideTheWriter() {
        try (Colom db = Colom.open(store)) {
            db.retainChanges(Duration.ofDays(1));
            Table table = db.table(
                    "t",
                    Schema.builder()
                            .key("id", Type.LONG)
                            .column("note", Type.STRING)
                            .build());
            long first = db.position();
            db.write(new WriteBatch()
                    .put(table, Row.of(7L, "a\"\n"))
                    .put(bytes("k"), bytes("v"), Instant.parse("2100-01-01T00:00:00Z")));
            table.update(Map.of("note", "b"), 7L);
            table.deleteRange(RowRange.all().from(3L));
            db.deleteRange(KeyRange.prefix(bytes("k")));
            db.dropTable("t");

            String expected = """
                    {"position":"%d","changes":[{"kind":"put","table":"t","key":{"id":7},\
                    "row":{"id":7,"note":"a\\"\\n"}},{"kind":"put","keyspace":"default","key":"k","value":"v",\
                    "expiry":"2100-01-01T00:00:00Z"}]}
                    {"position":"%d","changes":[{"kind":"merge","table":"t","key":{"id":7},"updates":{"note":"b"}}]}
                    {"position":"%d","changes":[{"kind":"delete_range","table":"t","from":{"id":3}}]}
                    {"position":"%d","changes":[{"kind":"delete_range","keyspace":"default","from":"k","before":"l"}]}
                    {"position":"%d","changes":[{"kind":"drop","table":"t"}]}
                    """.formatted(first + 2, first + 3, first + 4, first + 5, first + 6);
            colom("changes", store, "--from", first).printed(expected);
            assertThat(colom("changes", store, "--hex").out())
                    .hasLineCount(6)
                    .contains("\"kind\":\"create\"", "\"key\":\"6b\"");
            colom("changes", store, "--from", "latest").printed("");
            assertThat(colom("stats", store).out())
                    .contains("kept for 1d", "position: " + db.position())
                    .doesNotContain("no operations seen");
        }
    }

    @Test
    void refusesAStoreWithoutAFeedAndPositionsThatAreNone() {
        try (Colom db = Colom.open(store)) {
            colom("changes", store).refused(1, "is off");
            db.retainChanges(Duration.ofDays(1));
            colom("changes", store, "--from", 5).refused(1, "another store");
            colom("changes", store, "--from", Long.MAX_VALUE).refused(1, "another store");
            colom("changes", store, "--from", "yesterday").refused(2, "takes a position");
        }
    }

    @Test
    @Timeout(120)
    void followPrintsCommitsAsTheyComeThroughAReopening() throws Exception {
        try (Colom db = Colom.open(store)) {
            db.retainChanges(Duration.ofDays(1));
        }
        Process follower = ChildJvm.start(Main.class, "changes", store.toString(), "--from", "0", "--follow");
        try (BufferedReader lines = follower.inputReader()) {
            for (String key : List.of("first", "second")) {
                try (Colom db = Colom.open(store)) {
                    db.put(bytes(key), bytes("v"));
                    assertThat(lines.readLine()).contains("\"key\":\"" + key + "\"");
                }
            }
        } finally {
            follower.destroyForcibly().waitFor();
        }
    }
}
