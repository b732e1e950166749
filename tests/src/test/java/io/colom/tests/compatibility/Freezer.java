package io.colom.tests.compatibility;

import static io.colom.testkit.store.Data.bytes;

import io.colom.Backups;
import io.colom.Colom;
import io.colom.Durability;
import io.colom.Filter;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Internals;
import io.colom.KeyRange;
import io.colom.MergeOperator;
import io.colom.Options;
import io.colom.Snapshot;
import io.colom.WriteBatch;
import io.colom.cli.transfer.SchemaFile;
import io.colom.cost.Profile;
import io.colom.cost.ProfileText;
import io.colom.testkit.Folders;
import io.colom.testkit.TestClock;
import io.colom.testkit.store.Profiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/** Writes a {@link Frozen} folder with today's code. */
final class Freezer {
    private static final Instant START = Instant.parse("2026-01-31T12:00:00Z");
    private static final Duration AGE = Duration.ofHours(1);
    private static final String DEFAULT = "default";

    /** It makes blocks of 1 KiB. */
    private static final int SMALL_MEMTABLE_BYTES = 16 << 10;

    private static final int LAST_MEMTABLE_BYTES = 256 << 10;

    private final Frozen target;
    private final Path folder;
    private final TestClock clock = new TestClock(START.toEpochMilli());
    private final Contents contents = new Contents(START.plus(AGE));

    private Freezer(Frozen target, Path folder) {
        this.target = target;
        this.folder = folder;
        contents.add(new Space(DEFAULT, false, Space.PAIRS));
    }

    /** Throws if the target exists: what a release has written is never written again. */
    static void freeze(Frozen target, Path scratch) throws IOException {
        Files.createDirectory(target.folder());
        new Freezer(target, scratch.resolve("store")).freezeStore();
        new Freezer(target, scratch.resolve("backed-up")).freezeBackups();
        Files.writeString(target.profile(), ProfileText.format(Profile.builtIn()));
    }

    /** No thread merges, so each run stays as it was written. */
    private Options.Builder options(Format format, Filter filter) {
        return Options.builder()
                .resources(Internals.withoutThreads(256 << 20))
                .clock(clock)
                .formats(FormatPolicy.all(format))
                .filter(filter)
                .prefixFilter(Layers.PREFIXED, Comparison.PREFIX_BYTES)
                .mergeOperator(Layers.COUNTERS, MergeOperator.add())
                .mergeOperator(Layers.VISITS, MergeOperator.add())
                .mergeOperator(Layers.LISTS, MergeOperator.append(bytes(", ")))
                .mergeOperator(Layers.NESTED, Layers.NEST);
    }

    private void session(Options.Builder options, Consumer<Recorder> work) {
        try (Colom db = Colom.open(folder, options.build())) {
            Recorder store = new Recorder(db, contents, clock);
            work.accept(store);
            store.commit();
        }
    }

    private void freezeStore() throws IOException {
        FormatPolicy adaptive = FormatPolicy.adaptive();
        session(
                options(Format.VEST, Filter.BLOCKED_BLOOM).formats(adaptive).costProfile(Profiles.HASTY),
                Freezer::adapt);
        session(options(Format.VEST, Filter.BLOCKED_BLOOM), store -> {
            Layers.define(store);
            Layers.write(store, 0, START).close();
            store.db.compact();
        });
        session(options(Format.SSTABLE, Filter.BLOCKED_BLOOM), store -> flushLayer(store, 1));
        session(options(Format.SSTABLE, Filter.GUAVA_BLOOM).compression(false), store -> flushLayer(store, 2));
        session(options(Format.VEST, Filter.GUAVA_BLOOM), store -> flushLayer(store, 3));
        session(options(Format.VEST, Filter.NONE), store -> new Specimens(store).writeColumns());
        for (Format format : List.of(Format.SSTABLE, Format.VEST)) {
            session(
                    options(format, Filter.BLOCKED_BLOOM).memtableBytes(SMALL_MEMTABLE_BYTES),
                    store -> writeEdges(store, format.name()));
        }
        session(
                options(Format.SSTABLE, Filter.NONE).memtableBytes(SMALL_MEMTABLE_BYTES),
                store -> new Specimens(store).writeIndex());
        Options last = options(Format.VEST, Filter.NONE)
                .compression(false)
                .memtableBytes(LAST_MEMTABLE_BYTES)
                .build();
        try (Colom db = Colom.open(folder, last)) {
            Recorder store = new Recorder(db, contents, clock);
            // Closing would merge a fourth run of level 0 with the others.
            flushLayer(store, 4);
            writeEdits(store);
            writeLogs(store);
            copyAsAKillWouldLeaveIt();
        }
        contents.write(target.storeContents());
        Files.createDirectory(target.schemas());
        for (Space space : contents.spaces.values()) {
            if (space.isTable) {
                SchemaFile.write(target.schemaOf(space), space.schema);
            }
        }
    }

    /** So many reads that the cost model chooses formats. */
    private static void adapt(Recorder store) {
        store.put(DEFAULT, "", "the value of the empty key");
        store.put(DEFAULT, "no value", "");
        store.put(DEFAULT, "zz", "in a logged range without an end");
        store.put(DEFAULT, "\u00ff\u00ff", "in a range without an end");
        store.commit();
        store.db.compact();
        for (int i = 0; i < 1000; i++) {
            var _ = store.db.get(bytes(""));
        }
        store.db.awaitMerges();
    }

    private static void flushLayer(Recorder store, int layer) {
        try (Snapshot _ = Layers.write(store, layer, START)) {
            store.db.flush();
        }
    }

    /** A key whose versions span blocks, one too long for the manifest's bounds, and a file without blocks. */
    private static void writeEdges(Recorder store, String format) {
        String name = "édges of " + format;
        store.createKeyspace(name);
        store.put(name, "versions", "old ".repeat(300));
        store.put(name, "w".repeat(200), "long key");
        store.put(name, "a", "deleted from afar");
        store.commit();
        try (Snapshot _ = store.db.snapshot()) {
            store.put(name, "versions", "new");
            store.commit();
            store.db.flush();
        }
        store.deleteRange(name, "a", "b");
    }

    /** The manifest keeps, as edits, what happens while the store is open. */
    private static void writeEdits(Recorder store) {
        store.load(Layers.PREFIXED, List.of(List.of(bytes("L1/r"), bytes("loaded over an older value"))));
        store.createKeyspace("merged");
        for (String value : List.of("first", "second")) {
            store.put("merged", "key", value);
            store.put("merged", value, value);
            store.commit();
            store.db.keyspace("merged").compact(KeyRange.all());
        }
        store.createKeyspace("dropped");
        store.put("dropped", "key", "value");
        store.deleteRange(DEFAULT, "\u00ff", null);
        store.commit();
        store.db.flush();
        store.dropKeyspace("dropped");
    }

    /** A write that fills the memtable ends the first log, and no thread flushes it. Being unlogged, it is lost. */
    private static void writeLogs(Recorder store) {
        Layers.write(store, 5, START).close();
        store.db.sync();
        store.db.write(new WriteBatch().put(bytes("unlogged"), new byte[LAST_MEMTABLE_BYTES]), Durability.NONE);
        store.deleteRange(DEFAULT, "z", null);
        Layers.write(store, 6, START).close();
    }

    private void copyAsAKillWouldLeaveIt() throws IOException {
        Files.createDirectory(target.store());
        for (Path file : Folders.files(folder)) {
            Path copy = target.store().resolve(file.getFileName());
            // The reserve's noise, and what the lock files say of this process, are no part of the store.
            boolean isBlank = List.of("GUARD", "LOCK", "RESERVE").contains(String.valueOf(file.getFileName()));
            Files.write(copy, isBlank ? new byte[0] : Files.readAllBytes(file));
        }
    }

    /** Two backups, which share a run. */
    private void freezeBackups() throws IOException {
        for (Format format : List.of(Format.SSTABLE, Format.VEST)) {
            try (Colom db =
                    Colom.open(folder, options(format, Filter.BLOCKED_BLOOM).build())) {
                Recorder store = new Recorder(db, contents, clock);
                store.put(DEFAULT, "latest", format.name());
                store.put(DEFAULT, format.name(), "expiring", AGE.multipliedBy(2));
                store.commit();
                contents.write(target.backupContents(
                        Backups.in(target.backups()).create(db).id()));
            }
        }
    }
}
