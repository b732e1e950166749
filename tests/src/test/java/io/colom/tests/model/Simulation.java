package io.colom.tests.model;

import static io.colom.tests.support.Data.bytes;
import static io.colom.tests.support.Data.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.Durability;
import io.colom.Format;
import io.colom.Internals;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.LevelStats;
import io.colom.Snapshot;
import io.colom.View;
import io.colom.WriteBatch;
import io.colom.tests.disk.MemoryFileSystem;
import io.colom.tests.support.Data;
import io.colom.tests.support.StoreFixture;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Does the same random things to a store and to a sorted map for each keyspace, and compares all that it reads. */
final class Simulation {
    private static final List<String> KEYSPACES = List.of("default", "second", "third");
    private static final int MAX_OPEN = 4;
    private static final int MAX_LOADS = 100;
    private static final int SWAYING_SCANS = 6;

    private final StoreFixture store;
    private final Random random;
    private final Inputs inputs;
    private final List<String> journal = new ArrayList<>();
    private final Map<String, NavigableMap<String, String>> model = new HashMap<>();
    private final List<Past> snapshots = new ArrayList<>();
    private final List<ModelCursor> cursors = new ArrayList<>();
    private final Configuration configuration;
    private Colom db;

    private record Past(Snapshot snapshot, Map<String, NavigableMap<String, String>> model) {}

    private record Source(String name, View view, NavigableMap<String, String> model) {}

    Simulation(StoreFixture store, Configuration configuration, Random random) {
        this.store = store;
        this.configuration = configuration;
        this.random = random;
        inputs = new Inputs(random);
        KEYSPACES.forEach(name -> model.put(name, new TreeMap<>()));
    }

    String journal() {
        return String.join("\n", journal);
    }

    void run(int operations) {
        reopen(configuration);
        fillLevels();
        if (configuration.isAdaptive()) {
            assertThat(formatsOfLastLevel()).as("written in rows").contains(Format.SSTABLE);
            toggleSnapshot();
            while (formatsOfLastLevel().contains(Format.SSTABLE)) {
                readMuch("default");
            }
        }
        for (int i = 0; i < operations; i++) {
            step();
        }
        compareAll();
        reopen(configuration);
        compareAll();
    }

    private void fillLevels() {
        for (int loads = 0; loads < MAX_LOADS && !reachesMiddleAndLastLevels(); loads++) {
            load("default");
            maintain("awaitMerges", db::awaitMerges);
        }
        assertThat(reachesMiddleAndLastLevels())
                .as("several levels are filled: %s", db.stats())
                .isTrue();
    }

    private List<Format> formatsOfLastLevel() {
        return db.stats().levels().getLast().formats();
    }

    /** Enough to sway an adaptive store. */
    private void readMuch(String name) {
        journal.add("scan " + name + " " + SWAYING_SCANS + " times");
        for (int i = 0; i < SWAYING_SCANS; i++) {
            compare(db.keyspace(name), model.get(name));
        }
        maintain("awaitMerges", db::awaitMerges);
    }

    private boolean reachesMiddleAndLastLevels() {
        List<LevelStats> levels = db.stats().levels();
        return levels.getLast().files() > 0 && levels.subList(1, 6).stream().anyMatch(level -> level.files() > 0);
    }

    private void step() {
        int choice = random.nextInt(100);
        if (choice < 25) {
            writeOne(keyspace());
        } else if (choice < 42) {
            writeBatch();
        } else if (choice < 45) {
            load(keyspace());
        } else if (choice < 62) {
            get(source());
        } else if (choice < 70) {
            openCursor(source());
        } else if (choice < 86) {
            moveCursor();
        } else if (choice < 90) {
            toggleSnapshot();
        } else {
            maintain();
        }
    }

    private void maintain() {
        switch (random.nextInt(24)) {
            case 0 -> maintain("compact", db::compact);
            case 1 -> maintain("sync", db::sync);
            case 2 -> maintain("verify", db::verify);
            case 3 -> checkpoint();
            case 4 -> reopen(random.nextBoolean() ? configuration : pick(Configuration.all()));
            case 5 -> pileUpVersions(keyspace(), inputs.key());
            case 13 -> readMuch(keyspace());
            case 11, 12 -> bulkLoad(keyspace());
            case 6, 7, 8, 9, 10 -> maintain("flush", db::flush);
            default -> maintain("awaitMerges", db::awaitMerges);
        }
    }

    private void maintain(String name, Runnable action) {
        journal.add(name);
        action.run();
    }

    private void writeOne(String name) {
        Keyspace keyspace = db.keyspace(name);
        write(name, keyspace::put, keyspace::delete, keyspace::deleteRange);
    }

    private void writeBatch() {
        Durability durability = pick(List.of(Durability.values()));
        journal.add("batch, " + durability + " {");
        WriteBatch batch = new WriteBatch();
        for (int left = random.nextInt(20); left > 0; left--) {
            Keyspace keyspace = db.keyspace(keyspace());
            write(
                    keyspace.name(),
                    (key, value) -> batch.put(keyspace, key, value),
                    key -> batch.delete(keyspace, key),
                    range -> batch.deleteRange(keyspace, range));
        }
        maintain("}", () -> db.write(batch, durability));
    }

    private void write(String name, BiConsumer<byte[], byte[]> put, Consumer<byte[]> delete, Consumer<KeyRange> clear) {
        int choice = random.nextInt(40);
        if (choice == 0) {
            Span span = inputs.narrowSpan();
            maintain("deleteRange " + name + " " + span, () -> clear.accept(span.range()));
            span.of(model.get(name)).clear();
        } else if (choice < 10) {
            String key = likelyKey(model.get(name));
            maintain("delete " + name + " " + Inputs.show(key), () -> delete.accept(bytes(key)));
            model.get(name).remove(key);
        } else {
            put(name, inputs.key(), put);
        }
    }

    private void put(String name, String key, BiConsumer<byte[], byte[]> put) {
        String value = inputs.value();
        journal.add("put " + name + " " + Inputs.show(key) + " " + Inputs.show(value));
        put.accept(bytes(key), bytes(value));
        model.get(name).put(key, value);
    }

    /** Rows in order, which make runs that merges can move or copy; or spread out, which make ones they cannot. */
    private void load(String name) {
        int first = random.nextInt(Inputs.ROWS);
        int stride = random.nextBoolean() ? 1 : 17;
        journal.add("load " + name + " with 150 rows from " + first + ", " + stride + " apart");
        Keyspace keyspace = db.keyspace(name);
        for (int i = 0; i < 150; i++) {
            String key = Inputs.row((first + i * stride) % Inputs.ROWS);
            String value = inputs.value();
            keyspace.put(bytes(key), bytes(value));
            model.get(name).put(key, value);
        }
    }

    /** In order or not, and now and then abandoned. */
    private void bulkLoad(String name) {
        Map<String, String> loaded = new HashMap<>();
        List<String> keys = new ArrayList<>(
                Stream.generate(inputs::key).limit(random.nextInt(200)).toList());
        if (random.nextBoolean()) {
            keys.sort(null);
        }
        journal.add("bulk load " + name + " " + keys.stream().map(Inputs::show).toList());
        try (BulkLoad load = db.keyspace(name).load()) {
            for (String key : keys) {
                loaded.put(key, inputs.value());
                load.put(bytes(key), bytes(loaded.get(key)));
            }
            writeOne(name);
            if (random.nextInt(5) > 0) {
                journal.add("commit the load");
                assertThat(load.commit()).isEqualTo(loaded.size());
                model.get(name).putAll(loaded);
            }
        }
    }

    /** Keeps more versions of a key alive than fit a block or a section. */
    private void pileUpVersions(String name, String key) {
        Map<Snapshot, String> versions = new LinkedHashMap<>();
        for (int i = 0; i < (key.length() > 1000 ? 3 : 60); i++) {
            put(name, key, db.keyspace(name)::put);
            maintain(
                    "snapshot for that version",
                    () -> versions.put(db.snapshot(), model.get(name).get(key)));
        }
        maintain("flush", db::flush);
        maintain("awaitMerges", db::awaitMerges);
        openCursor(new Source(name, db.keyspace(name), model.get(name)));
        cursors.getLast().wander(random, key, journal::add);
        journal.add("read and close the versions' snapshots");
        versions.forEach((snapshot, value) -> {
            ModelCursor.expect(
                    "an old version", text(snapshot.of(db.keyspace(name)).get(bytes(key))), value);
            snapshot.close();
        });
    }

    private void get(Source source) {
        List<String> keys =
                Stream.generate(() -> likelyKey(source.model)).limit(8).toList();
        journal.add("get " + source.name + " " + keys.stream().map(Inputs::show).toList());
        List<byte[]> together =
                source.view.getAll(keys.stream().map(Data::bytes).toList());
        for (int i = 0; i < keys.size(); i++) {
            String key = keys.get(i);
            ModelCursor.expect("get of " + Inputs.show(key), text(source.view.get(bytes(key))), source.model.get(key));
            ModelCursor.expect("getAll of " + Inputs.show(key), text(together.get(i)), source.model.get(key));
        }
    }

    private void openCursor(Source source) {
        if (cursors.size() == MAX_OPEN) {
            maintain("close cursor 0", cursors.removeFirst()::close);
        }
        Span span = inputs.span();
        journal.add("open cursor " + cursors.size() + " on " + source.name + " " + span);
        cursors.add(new ModelCursor(source.view, span, source.model));
    }

    private void moveCursor() {
        if (!cursors.isEmpty()) {
            int index = random.nextInt(cursors.size());
            cursors.get(index).wander(random, inputs.key(), move -> journal.add("cursor " + index + ": " + move));
        }
    }

    private void toggleSnapshot() {
        int index = random.nextInt(MAX_OPEN);
        if (index < snapshots.size()) {
            maintain("close snapshot " + index, snapshots.remove(index).snapshot::close);
        } else {
            journal.add("open snapshot " + snapshots.size());
            Map<String, NavigableMap<String, String>> copy = new HashMap<>();
            model.forEach((name, entries) -> copy.put(name, new TreeMap<>(entries)));
            snapshots.add(new Past(db.snapshot(), copy));
        }
    }

    private void checkpoint() {
        Path target = MemoryFileSystem.folder("checkpoint" + journal.size());
        maintain("checkpoint", () -> db.checkpoint(target));
        try (Colom copy = Colom.open(
                target, configuration.applyTo(Internals.optionsOn(store.fs())).build())) {
            model.forEach((name, entries) -> compare(copy.keyspace(name), entries));
        }
    }

    private void reopen(Configuration next) {
        journal.add("open with " + next);
        cursors.clear();
        snapshots.clear();
        db = next.open(store);
    }

    private void compareAll() {
        journal.add("scan everything");
        for (String name : KEYSPACES) {
            compare(db.keyspace(name), model.get(name));
            snapshots.forEach(past -> compare(past.snapshot.of(db.keyspace(name)), past.model.get(name)));
        }
    }

    private static void compare(View view, NavigableMap<String, String> entries) {
        ModelCursor cursor = new ModelCursor(view, Span.ALL, entries);
        cursor.runOut(true);
        cursor.runOut(false);
        cursor.close();
    }

    private Source source() {
        String name = keyspace();
        if (snapshots.isEmpty() || random.nextBoolean()) {
            return new Source(name, name.equals("default") ? db : db.keyspace(name), model.get(name));
        }
        int index = random.nextInt(snapshots.size());
        Past past = snapshots.get(index);
        View view = name.equals("default") ? past.snapshot : past.snapshot.of(db.keyspace(name));
        return new Source(name + " at snapshot " + index, view, past.model.get(name));
    }

    private String likelyKey(NavigableMap<String, String> entries) {
        String key = inputs.key();
        return random.nextBoolean() ? key : Objects.requireNonNullElse(entries.ceilingKey(key), key);
    }

    private String keyspace() {
        return random.nextBoolean() ? "default" : pick(KEYSPACES);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
