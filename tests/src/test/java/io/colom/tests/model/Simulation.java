package io.colom.tests.model;

import static io.colom.tests.model.Inputs.show;
import static io.colom.tests.support.Data.bytes;
import static io.colom.tests.support.Data.text;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.Durability;
import io.colom.Format;
import io.colom.Internals;
import io.colom.LevelStats;
import io.colom.Snapshot;
import io.colom.View;
import io.colom.WriteBatch;
import io.colom.table.TableView;
import io.colom.tests.disk.MemoryFileSystem;
import io.colom.tests.support.Data;
import io.colom.tests.support.Journal;
import io.colom.tests.support.StoreFixture;
import io.colom.tests.table.TableSimulation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Makes each call on a store and on its model, and compares all that it reads. A call whose snapshot, cursor, load or
 * table does not exist is left out, so that any part of a history is a history too.
 */
final class Simulation {
    /** In place of a snapshot's number. */
    static final int PRESENT = 0;

    private static final int SWAYING_SCANS = 6;

    final Journal journal = new Journal();
    private final StoreFixture store = new StoreFixture();
    private final Model model = new Model();
    private final Map<Integer, Past> snapshots = new TreeMap<>();
    private final Map<Integer, ModelCursor> cursors = new HashMap<>();
    private final WriteBatch batch = new WriteBatch();
    private final List<Runnable> batched = new ArrayList<>();
    private Configuration configuration;
    private Load load;
    private boolean filledLevels;
    private boolean adapted;
    private Colom db;

    /** One step of a history. */
    interface Step extends Consumer<Simulation> {}

    private record Past(Snapshot snapshot, Model model) {}

    private record Load(BulkLoad load, String keyspace, Map<String, String> entries) {}

    Simulation(Configuration configuration) {
        this.configuration = configuration;
    }

    void run(List<Step> history) {
        try (store) {
            reopen(configuration);
            history.forEach(step -> step.accept(this));
            journal.add(() -> "read everything, at each snapshot too");
            model.compare(db);
            snapshots.values().forEach(past -> past.model.compare(db, past.snapshot));
            reopen(configuration);
            model.compare(db);
        }
    }

    /** Whether the last level and one in the middle have held data at once. */
    boolean filledLevels() {
        return filledLevels;
    }

    /** Whether reads have turned the last level from rows to columns. */
    boolean adapted() {
        return adapted;
    }

    /** Enough to sway an adaptive store. */
    void readMuch() {
        boolean hadRows = lastLevelHasRows();
        for (int i = 0; i < SWAYING_SCANS; i++) {
            journal.add(() -> "read everything");
            model.compare(db);
        }
        call("awaitMerges", Colom::awaitMerges);
        adapted |= hadRows && !lastLevelHasRows();
    }

    private boolean lastLevelHasRows() {
        return db.stats().levels().getLast().formats().contains(Format.SSTABLE);
    }

    void call(String name, Consumer<Colom> call) {
        journal.add(() -> name + "()");
        call.accept(db);
        List<LevelStats> levels = db.stats().levels();
        filledLevels |=
                levels.getLast().files() > 0 && levels.subList(1, 6).stream().anyMatch(level -> level.files() > 0);
    }

    void put(boolean inBatch, String name, String key, String value) {
        journal.add(() -> target(inBatch, name) + ".put(" + show(key) + ", " + show(value) + ")");
        if (!inBatch) {
            db.keyspace(name).put(bytes(key), bytes(value));
        } else if (isDefault(name)) {
            batch.put(bytes(key), bytes(value));
        } else {
            batch.put(db.keyspace(name), bytes(key), bytes(value));
        }
        change(inBatch, () -> model.changing(name).put(key, value));
    }

    void delete(boolean inBatch, String name, String key) {
        journal.add(() -> target(inBatch, name) + ".delete(" + show(key) + ")");
        if (!inBatch) {
            db.keyspace(name).delete(bytes(key));
        } else if (isDefault(name)) {
            batch.delete(bytes(key));
        } else {
            batch.delete(db.keyspace(name), bytes(key));
        }
        change(inBatch, () -> model.changing(name).remove(key));
    }

    void deleteRange(boolean inBatch, String name, Span span) {
        journal.add(() -> target(inBatch, name) + ".deleteRange(" + span + ")");
        if (!inBatch) {
            db.keyspace(name).deleteRange(span.range());
        } else if (isDefault(name)) {
            batch.deleteRange(span.range());
        } else {
            batch.deleteRange(db.keyspace(name), span.range());
        }
        change(inBatch, () -> span.of(model.changing(name)).clear());
    }

    void writeBatch(Durability durability) {
        journal.add(() -> "write(batch, " + durability + ")");
        db.write(batch, durability);
        batched.forEach(Runnable::run);
        clearBatch();
    }

    void startLoad(String name) {
        endLoad(false);
        journal.add(() -> "load = " + name + ".load()");
        load = new Load(db.keyspace(name).load(), name, new HashMap<>());
    }

    void load(String key, String value) {
        if (load != null) {
            journal.add(() -> "load.put(" + show(key) + ", " + show(value) + ")");
            load.load.put(bytes(key), bytes(value));
            load.entries.put(key, value);
        }
    }

    void endLoad(boolean commit) {
        if (load != null) {
            journal.add(() -> commit ? "load.commit()" : "load.close()");
            if (commit) {
                assertEquals(load.entries.size(), load.load.commit());
                model.changing(load.keyspace).putAll(load.entries);
            }
            load.load.close();
            load = null;
        }
    }

    /** With {@code get} if there is one key, and otherwise with {@code getAll}. */
    void get(int snapshot, String name, List<String> keys) {
        read(snapshot, name, (view, expected) -> {
            journal.add(() -> source(snapshot, name) + ".get("
                    + keys.stream().map(Inputs::show).toList() + ")");
            List<byte[]> found = keys.size() == 1
                    ? Collections.singletonList(view.get(bytes(keys.getFirst())))
                    : view.getAll(keys.stream().map(Data::bytes).toList());
            for (int i = 0; i < keys.size(); i++) {
                ModelCursor.expect("a value", text(found.get(i)), expected.get(name, keys.get(i)));
            }
        });
    }

    void openCursor(int number, int snapshot, String name, Span span) {
        read(snapshot, name, (view, expected) -> {
            journal.add(() -> "cursor" + number + " = " + source(snapshot, name) + ".cursor(" + span + ")");
            cursors.put(number, new ModelCursor(view, span, expected.freeze(name)));
        });
    }

    void moveCursor(int number, ModelCursor.Move move, String target) {
        if (cursors.containsKey(number)) {
            journal.add(() -> "cursor" + number + "." + move + "(" + (target == null ? "" : show(target)) + ")");
            cursors.get(number).move(move, target);
        }
    }

    void closeCursor(int number) {
        if (cursors.containsKey(number)) {
            journal.add(() -> "cursor" + number + ".close()");
            cursors.remove(number).close();
        }
    }

    void openSnapshot(int number) {
        journal.add(() -> "snapshot" + number + " = snapshot()");
        snapshots.put(number, new Past(db.snapshot(), model.freeze()));
    }

    void closeSnapshot(int number) {
        if (snapshots.containsKey(number)) {
            journal.add(() -> "snapshot" + number + ".close()");
            snapshots.remove(number).snapshot.close();
        }
    }

    /** Creates the table if there is none. */
    void writeRow(boolean inBatch, String name, Random random) {
        TableSimulation table =
                model.tables.computeIfAbsent(name, _ -> TableSimulation.create(db, name, random, journal));
        change(inBatch, table.write(db, inBatch ? batch : null, random));
    }

    void loadRows(String name, Random random) {
        if (model.tables.containsKey(name)) {
            model.tables.get(name).load(db, random);
        }
    }

    void changeColumns(String name, Random random) {
        if (model.tables.containsKey(name)) {
            clearBatch();
            model.tables.get(name).changeColumns(db, random);
        }
    }

    void readTable(int snapshot, String name, boolean byQuery, Random random) {
        Past past = snapshots.get(snapshot);
        TableSimulation table = (past == null ? model : past.model).tables.get(name);
        if (table != null) {
            TableView view = past == null ? table.in(db) : past.snapshot.of(table.in(db));
            String source = source(past == null ? PRESENT : snapshot, name);
            journal.add(() -> (byQuery ? "query " : "read ") + source);
            if (byQuery) {
                table.query(view, random);
            } else {
                table.read(view, random);
            }
        }
    }

    void checkpoint() {
        Path target = MemoryFileSystem.folder("checkpoint" + journal.size());
        call("checkpoint", db -> db.checkpoint(target));
        try (Colom copy = Colom.open(
                target, configuration.applyTo(Internals.optionsOn(store.fs())).build())) {
            model.compare(copy);
        }
    }

    /** The store itself goes on, and a copy of its disk is recovered. */
    void syncAndLosePower(Random random) {
        call("sync", Colom::sync);
        journal.add(() -> "lose power, and read everything");
        try (StoreFixture copy = new StoreFixture(store.fs().afterPowerLoss(random))) {
            model.compare(configuration.withBudget(0).open(copy));
        }
    }

    void reopen(Random random) {
        // Each set of options goes its own way from here.
        reopen(
                random.nextBoolean()
                        ? configuration
                        : configuration.another(new Random(random.nextLong() + configuration.tieredLevels())));
    }

    private void reopen(Configuration next) {
        endLoad(false);
        clearBatch();
        cursors.clear();
        snapshots.clear();
        journal.add(() -> "open(" + next + ")");
        configuration = next;
        db = next.open(store);
    }

    private void read(int snapshot, String name, BiConsumer<View, Model> reader) {
        Past past = snapshots.get(snapshot);
        if (snapshot == PRESENT) {
            reader.accept(isDefault(name) ? db : db.keyspace(name), model);
        } else if (past != null) {
            reader.accept(isDefault(name) ? past.snapshot : past.snapshot.of(db.keyspace(name)), past.model);
        }
    }

    private void change(boolean inBatch, Runnable ofModel) {
        if (inBatch) {
            batched.add(ofModel);
        } else {
            ofModel.run();
        }
    }

    private void clearBatch() {
        batch.clear();
        batched.clear();
    }

    private static boolean isDefault(String name) {
        return name.equals("default");
    }

    private static String target(boolean inBatch, String name) {
        return inBatch ? "batch." + name : name;
    }

    private static String source(int snapshot, String name) {
        return snapshot == PRESENT ? name : "snapshot" + snapshot + "." + name;
    }
}
