package io.colom.tests.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Backup;
import io.colom.Backups;
import io.colom.Colom;
import io.colom.CostProfile;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Internals;
import io.colom.Options;
import io.colom.cli.transfer.SchemaFile;
import io.colom.cost.ProfileText;
import io.colom.testkit.Folders;
import io.colom.testkit.TestClock;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a release has written stays readable for ever. If one of these fails, mend the code and not the files. */
class FrozenFilesTest {
    private static final String ALL = "io.colom.tests.compatibility.Frozen#all";

    @TempDir
    Path scratch;

    private TestClock clock;

    /** It names no built-in operator, since the store knows those. */
    private Options.Builder optionsAt(Instant time) {
        clock = new TestClock(time.toEpochMilli());
        return Options.builder()
                .resources(Internals.withoutThreads(64 << 20))
                .clock(clock)
                .createIfMissing(false)
                .mergeOperator(Layers.NESTED, Layers.NEST);
    }

    private Path copyOf(Path folder) throws IOException {
        return Folders.copy(folder, scratch.resolve("copy"));
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void storeIsRecoveredReadWrittenAndCompacted(Frozen frozen) throws IOException {
        Contents expected = Contents.read(frozen.storeContents());
        Path folder = copyOf(frozen.store());
        Options options =
                optionsAt(expected.time).formats(FormatPolicy.all(Format.VEST)).build();

        try (Colom db = Colom.open(folder, options)) {
            Comparison.compareAll(db, expected);
            db.verify();
            Recorder store = new Recorder(db, expected, clock);
            for (Space space : expected.spaces.values()) {
                store.put(space.name, space.rowsAt(expected.time).getLast());
                store.delete(space.name, space.items.firstKey().toArray());
            }
            store.merge(Layers.COUNTERS, "L1/a", Layers.number(1), Layers::add);
            store.createKeyspace("later");
            store.put("later", "key", "value");
            store.commit();
            db.compact();
        }
        try (Colom db = Colom.open(folder, options)) {
            Comparison.compareAll(db, expected);
            db.verify();
        }
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void entriesExpireAtTheirMillisecond(Frozen frozen) throws IOException {
        Contents expected = Contents.read(frozen.storeContents());
        SortedSet<Instant> ends = new TreeSet<>();
        expected.spaces.values().forEach(space -> space.items.values().forEach(item -> ends.add(item.end())));
        SortedSet<Instant> expiries = ends.subSet(expected.time, Instant.MAX);
        assertThat(expiries).isNotEmpty();

        Options options = optionsAt(expected.time).readOnly(true).build();
        try (Colom db = Colom.open(copyOf(frozen.store()), options)) {
            for (Instant expiry : expiries) {
                compareThoseEnding(expiry, expiry.minusMillis(1), db, expected);
                compareThoseEnding(expiry, expiry, db, expected);
            }
        }
    }

    private void compareThoseEnding(Instant end, Instant time, Colom db, Contents expected) {
        clock.advance(Duration.between(clock.instant(), time));
        for (Space space : expected.spaces.values()) {
            space.items.forEach((key, item) -> {
                if (item.end().equals(end)) {
                    new Comparison(db, space, time).compareGet(key);
                }
            });
        }
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void backupsAreRestoredAndContinued(Frozen frozen) throws IOException {
        Backups backups = Backups.in(copyOf(frozen.backups()));
        backups.verify();
        assertThat(backups.list()).extracting(Backup::id).containsExactly(1L, 2L);

        for (long id = 1; id <= 2; id++) {
            Contents expected = Contents.read(frozen.backupContents(id));
            Path restored = scratch.resolve("restored-" + id);
            backups.restore(id, restored);
            try (Colom db = Colom.open(restored, optionsAt(expected.time).build())) {
                Comparison.compareAll(db, expected);
                assertThat(backups.create(db).id()).isEqualTo(id + 2);
            }
        }
        backups.verify();
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void costProfileKeepsEveryFigure(Frozen frozen) throws IOException {
        List<String> figures = Files.readAllLines(frozen.profile()).stream()
                .filter(line -> line.matches("(keyspace|table).*"))
                .toList();
        String rewritten = ProfileText.format(ProfileText.parse(Files.readAllBytes(frozen.profile())));

        assertThat(rewritten.lines()).containsAll(figures);
        assertThat(CostProfile.read(frozen.profile()).toString()).contains("Java 25");
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void schemaFilesGiveTheirSchemas(Frozen frozen) throws IOException {
        for (Space space : Contents.read(frozen.storeContents()).spaces.values()) {
            if (space.isTable) {
                assertThat(Contents.describe(SchemaFile.read(frozen.schemaOf(space))))
                        .isEqualTo(Contents.describe(space.schema));
            }
        }
    }

    @Test
    void folderIsNeverWrittenAgain() {
        assertThatThrownBy(() -> Freezer.freeze(new Frozen(scratch), scratch))
                .isInstanceOf(FileAlreadyExistsException.class);
    }

    /** Makes the folder of a new version. */
    @Test
    @EnabledIfSystemProperty(named = "colom.freeze", matches = ".+")
    void freeze() throws IOException {
        Frozen fresh = new Frozen(Path.of(System.getProperty("colom.freeze")));

        Freezer.freeze(fresh, scratch);

        Contents expected = Contents.read(fresh.storeContents());
        try (Colom db =
                Colom.open(copyOf(fresh.store()), optionsAt(expected.time).build())) {
            Comparison.compareAll(db, expected);
        }
    }
}
