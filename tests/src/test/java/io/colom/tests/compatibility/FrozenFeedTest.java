package io.colom.tests.compatibility;

import static io.colom.testkit.store.Data.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Commit;
import io.colom.KeyRange;
import io.colom.MergeOperator;
import io.colom.Options;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.TestClock;
import io.colom.testkit.store.Feeds;
import io.colom.testkit.store.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * A store with a change feed, and the bytes of its commits, as format version 2 has them. They are never written again;
 * {@code -Dcolom.freeze=FOLDER} writes those of a new version.
 */
class FrozenFeedTest {
    private static final Path FROZEN = Path.of("src/test/resources/frozen-feed/version-2");
    private static final Options OPTIONS =
            Options.builder().clock(new TestClock(1000)).build();

    @TempDir
    private Path temp;

    @Test
    void feedGivesTheFrozenCommitsAndThoseRebuildTheStore() throws IOException {
        List<Commit> frozen = Files.readAllLines(FROZEN.resolve("commits.txt")).stream()
                .map(line -> Commit.fromBytes(HexFormat.of().parseHex(line)))
                .toList();
        copyFiles(FROZEN.resolve("store"), temp.resolve("store"));

        try (Colom db = Colom.open(temp.resolve("store"), OPTIONS);
                Colom replica = Colom.open(temp.resolve("replica"), OPTIONS)) {
            db.verify();
            assertThat(frozen).hasSize(9);
            assertThat(Feeds.after(db, 0))
                    .extracting(Commit::position)
                    .isEqualTo(frozen.stream().map(Commit::position).toList());
            frozen.forEach(replica::apply);
            assertThat(Feeds.describe(replica)).isEqualTo(Feeds.describe(db));
            assertThat(Results.of(replica.table("t").query())).containsExactly(Row.of(1L, "updated"));
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "colom.freeze", matches = ".+")
    void freeze() throws IOException {
        Path target = Path.of(System.getProperty("colom.freeze"));
        try (Colom db = Colom.open(temp, OPTIONS)) {
            db.retainChanges(Duration.ofDays(1), 1 << 30);
            db.keyspace("lists", MergeOperator.append()).merge(bytes("k"), bytes("a"));
            db.put(bytes("brief"), bytes("v"), Duration.ofHours(1));
            try (RowLoad load =
                    db.load("t", Schema.builder().key("id", Type.LONG).build())) {
                load.put(Row.of(1L));
                load.commit();
            }
        }
        try (Colom db = Colom.open(temp, OPTIONS)) {
            db.table("t").addColumn("note", Type.STRING);
            db.table("t").update(Map.of("note", "updated"), 1L);
            db.deleteRange(KeyRange.from(bytes("c")));
            db.dropKeyspace("lists");
            db.put(bytes("last"), bytes("v"));
            Files.createDirectories(target);
            Files.write(
                    target.resolve("commits.txt"),
                    Feeds.after(db, 0).stream()
                            .map(commit -> HexFormat.of().formatHex(commit.toBytes()))
                            .toList());
        }
        copyFiles(temp, target.resolve("store"));
        assertThat(target.resolve("store/MANIFEST")).exists();
    }

    private static void copyFiles(Path source, Path target) throws IOException {
        Files.createDirectories(target);
        try (Stream<Path> files = Files.list(source)) {
            for (Path file : files.filter(each -> each.toString().matches(".*(MANIFEST|\\.run|\\.changes)"))
                    .toList()) {
                Files.copy(file, target.resolve(file.getFileName()));
            }
        }
    }
}
