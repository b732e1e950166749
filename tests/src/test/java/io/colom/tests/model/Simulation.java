package io.colom.tests.model;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.text;
import static io.colom.tests.model.Inputs.show;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Durability;
import io.colom.Format;
import io.colom.KeyRange;
import io.colom.LevelStats;
import io.colom.Snapshot;
import io.colom.Transaction;
import io.colom.View;
import io.colom.WriteBatch;
import io.colom.table.TableView;
import io.colom.testkit.Journal;
import io.colom.testkit.TestClock;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.Data;
import io.colom.testkit.store.StoreFixture;
import io.colom.tests.table.TableSimulation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Makes each call on a store and on its model, and compares all that it reads. A call whose snapshot, cursor, load or
 * table does not exist is left out, so that any part of a history is a history too.
 */
final class Simulation {
    /** In place of a snapshot's number. */
    static final int PRESENT = 0;

    /** In place of a snapshot's number: the open transaction. */
    static final int IN_TRANSACTION = -1;

    static final long START_MILLIS = 1000;

    private static final int SWAYING_SCANS = 6;

    final Journal journal = new Journal();
    private final StoreFixture store = new StoreFixture();
    private final TestClock clock = new TestClock(START_MILLIS);
    private final Model model = new Model(clock);
    private final Map<Integer, Past> snapshots = new TreeMap<>();
    private final Map<Integer, ModelCursor> cursors = new HashMap<>();
    private final WriteBatch batch = new WriteBatch();
    private final List<Runnable> batched = new ArrayList<>();
    private final Followers followers;
    private Configuration configuration;
    private Load load;
    private ModelTransaction transaction;
    private boolean filledLevels;
    private boolean adapted;
    private Colom db;

    /** One step of a history. */
    interface Step extends Consumer<Simulation> {}

    private record Past(Snapshot snapshot, Model model) {}

    private record Load(BulkLoad load, String keyspace, Map<String, Cell> entries, long lifeMillis) {}

    Simulation(Configuration configuration) {
        this.configuration = configuration;
        followers = new Followers(configuration, clock);
    }

    void run(List<Step> history) {
        try (store;
                followers) {
            reopen(configuration);
            history.forEach(step -> step.accept(this));
            journal.add(() -> "read everything, at each snapshot too");
            followers.compare(model);
            snapshots.values().forEach(past -> past.model.compare(db, past.snapshot));
            reopen(configuration);
            followers.compare(model);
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
            readAll();
        }
        call("awaitMerges", Colom::awaitMerges);
        adapted |= hadRows && !lastLevelHasRows();
    }

    void readAll() {
        journal.add(() -> "read everything");
        followers.compare(model);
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

    void write(boolean inBatch, Write write) {
        journal.add(() -> (inBatch ? "batch." : "") + write);
        if (inBatch) {
            write.addTo(batch, db);
        } else {
            write.makeOn(db);
        }
        change(inBatch, () -> written(write));
    }

    private void written(Write write) {
        write.makeOn(model, model.expiry(write));
        if (transaction != null) {
            transaction.noteOthersWrite(write);
        }
    }

    void compute(String name, String key, String suffix) {
        journal.add(() -> name + ".compute(" + show(key) + ")");
        UnaryOperator<String> change = old -> suffix.isEmpty() ? null : old + suffix;
        String expected = change.apply(model.get(name, key));
        Life kept = new Life(null, model.expiry(name, key));
        byte[] result =
                db.keyspace(name).compute(bytes(key), old -> suffix.isEmpty() ? null : bytes(change.apply(text(old))));
        ModelCursor.expect("a computed value", text(result), expected);
        written(Write.of(expected == null ? Write.Kind.DELETE : Write.Kind.PUT, name, key, expected, kept));
    }

    void setExpiry(String name, String key, Life life) {
        journal.add(() -> name + ".setExpiry(" + show(key) + life + ")");
        String value = model.get(name, key);
        assertEquals(value != null, db.keyspace(name).setExpiry(bytes(key), life.instant()));
        if (value != null) {
            written(Write.of(Write.Kind.PUT, name, key, value, life));
        }
    }

    /** Begins a transaction if none is open. */
    void writeInTransaction(Write write) {
        begin();
        journal.add(() -> "transaction." + write);
        transaction.write(db, write);
    }

    void begin() {
        if (transaction == null) {
            journal.add(() -> "transaction = begin()");
            transaction = new ModelTransaction(db, model);
        }
    }

    void scanInTransaction(String name, Span span, boolean forwards) {
        read(IN_TRANSACTION, name, (view, expected) -> {
            journal.add(() -> "transaction." + name + ": read " + span + (forwards ? "" : " backwards"));
            ModelCursor cursor = new ModelCursor(view, span, expected.entries(name, span));
            cursor.runOut(forwards);
            cursor.close();
            transaction.noteRead(name, span, true);
        });
    }

    void endTransaction(boolean commit) {
        ModelTransaction ending = transaction;
        transaction = null;
        if (ending != null) {
            journal.add(() -> commit ? "transaction.commit()" : "transaction.close()");
            if (commit && ending.tryCommit()) {
                ending.own.forEach(this::written);
            }
            ending.transaction.close();
        }
    }

    void advanceClock(long millis) {
        journal.add(() -> "advance the clock by " + millis + " ms");
        followers.catchUp();
        clock.advance(Duration.ofMillis(millis));
        expireRows();
    }

    /** Snapshots go by the table's present retention. */
    private void expireRows() {
        model.tables.forEach((name, table) -> {
            table.expire(table);
            snapshots.values().stream()
                    .map(past -> past.model.tables.get(name))
                    .filter(Objects::nonNull)
                    .forEach(past -> past.expire(table));
        });
    }

    /** The filter spares what a snapshot sees, and none sees this. */
    void putAndFilter(String name, String key) {
        write(false, Write.of(Write.Kind.PUT, name, key, Configuration.DOOMED));
        call("compact " + name, db -> db.keyspace(name).compact(KeyRange.from(bytes(key))));
        followers.filter(name, KeyRange.from(bytes(key)));
        written(Write.of(Write.Kind.DELETE, name, key, null));
    }

    void setTimeToLive(String name, long millis) {
        journal.add(() -> name + ".setTimeToLive(" + millis + " ms)");
        db.keyspace(name).setTimeToLive(millis == 0 ? null : Duration.ofMillis(millis));
        model.timesToLive.put(name, millis);
    }

    void changeRetention(String name, Random random) {
        if (model.tables.containsKey(name)) {
            clearBatch();
            model.tables.get(name).changeRetention(db, random, !snapshots.isEmpty() || transaction != null);
            expireRows();
        }
    }

    /** A keyspace is made again at once. To older snapshots that is one which did not exist yet. */
    void drop(String name) {
        endLoad(false);
        endTransaction(false);
        clearBatch();
        journal.add(() -> "drop " + name);
        if (Model.KEYSPACES.contains(name)) {
            db.keyspace(name);
            db.dropKeyspace(name);
            db.keyspace(name);
            model.changing(name).clear();
            model.timesToLive.remove(name);
            snapshots.values().forEach(past -> past.model.changing(name).clear());
        } else if (model.tables.remove(name) != null) {
            db.dropTable(name);
            snapshots.values().forEach(past -> past.model.tables.remove(name));
        }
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
        load = new Load(db.keyspace(name).load(), name, new HashMap<>(), model.timesToLive.getOrDefault(name, 0L));
    }

    /** The life has no duration, which a load does not take. */
    void load(String key, String value, Life life) {
        if (load != null) {
            journal.add(() -> "load.put(" + show(key) + ", " + show(value) + life + ")");
            if (life.instant() == null) {
                load.load.put(bytes(key), bytes(value));
            } else {
                load.load.put(bytes(key), bytes(value), life.instant());
            }
            load.entries.put(key, new Cell(value, life.expiry(load.lifeMillis, clock.millis()), null));
        }
    }

    void endLoad(boolean commit) {
        if (load != null) {
            journal.add(() -> commit ? "load.commit()" : "load.close()");
            if (commit) {
                assertEquals(load.entries.size(), load.load.commit());
                load.entries.keySet().forEach(key -> written(Write.of(Write.Kind.DELETE, load.keyspace, key, null)));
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
                if (snapshot == IN_TRANSACTION) {
                    transaction.noteRead(name, Span.only(keys.get(i)), true);
                }
            }
            String copied = ModelCursor.copied((buffer, offset) -> view.get(bytes(keys.getFirst()), buffer, offset));
            ModelCursor.expect("a value in a buffer", copied, expected.get(name, keys.getFirst()));
            String part = copied == null
                    ? null
                    : copied.substring(Math.min(3, copied.length()), Math.min(40, copied.length()));
            ModelCursor.expect("a part of a value", text(view.getPart(bytes(keys.getFirst()), 3, 37)), part);
            if (snapshot != IN_TRANSACTION || !transaction.wrote(name, keys.getFirst())) {
                assertEquals(expected.expiry(name, keys.getFirst()), view.expiry(bytes(keys.getFirst())), "an expiry");
            }
        });
    }

    void openCursor(int number, int snapshot, String name, Span span) {
        read(snapshot, name, (view, expected) -> {
            journal.add(() -> "cursor" + number + " = " + source(snapshot, name) + ".cursor(" + span + ")");
            cursors.put(number, new ModelCursor(view, span, expected.entries(name, span)));
            if (snapshot == IN_TRANSACTION) {
                transaction.noteRead(name, span, false);
            }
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
                model.tables.computeIfAbsent(name, _ -> TableSimulation.create(db, name, random, journal, clock));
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

    /** Makes a copy of the store, in a way that needs its writes to be logged, and compares that with the model. */
    void copy(String how, Consumer<Copies> way) {
        call("sync", Colom::sync);
        Model.KEYSPACES.forEach(db::keyspace);
        journal.add(() -> how + ", and read everything");
        way.accept(copies());
    }

    void checkpoint() {
        journal.add(() -> "checkpoint, and read everything");
        copies().checkpoint(db);
    }

    private Copies copies() {
        return new Copies(
                store.fs(), db, model, configuration, clock, MemoryFileSystem.folder("copy" + journal.size()));
    }

    /** A flush meets a full disk, and the store is resumed. */
    void failAndResume() {
        if (configuration.budgetBytes() != 0) {
            return; // A background merge could meet the failure, and report it after the resumption.
        }
        journal.add(() -> "fail a flush, and resume()");
        write(false, Write.of(Write.Kind.DELETE, "default", "", null));
        store.fs().failWhen(call -> call.is(Operation.SYNC, ".run") || call.is(Operation.SYNC, "MANIFEST"));
        try {
            db.flush();
        } catch (ColomException full) {
            journal.add(full::getMessage);
        } finally {
            store.fs().stopObserving();
        }
        db.resume();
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
        endTransaction(false);
        clearBatch();
        cursors.clear();
        snapshots.clear();
        journal.add(() -> "open(" + next + ")");
        configuration = next;
        followers.leave();
        db = next.open(store, clock);
        followers.follow(db, store.fs());
    }

    private void read(int snapshot, String name, BiConsumer<View, Model> reader) {
        Past past = snapshots.get(snapshot);
        if (snapshot == PRESENT) {
            reader.accept(isDefault(name) ? db : db.keyspace(name), model);
        } else if (snapshot == IN_TRANSACTION && transaction != null) {
            Transaction open = transaction.transaction;
            reader.accept(isDefault(name) ? open : open.of(db.keyspace(name)), transaction.seen);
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

    private static String source(int snapshot, String name) {
        return snapshot == PRESENT
                ? name
                : (snapshot == IN_TRANSACTION ? "transaction" : "snapshot" + snapshot) + "." + name;
    }
}
