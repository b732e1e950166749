package io.colom.tests.model;

import io.colom.Colom;
import io.colom.Durability;
import io.colom.tests.model.ModelCursor.Move;
import io.colom.tests.model.Simulation.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Draws a list of plain calls. It knows no store, so one history can be run under any options, and shrunk. */
final class History {
    private static final List<String> TABLES = List.of("t", "u");
    private static final int MAX_OPEN = 4;
    private static final int SWAYS = 3;

    /** More than fit a block or a section of the smallest memtable. */
    private static final int PILED_VERSIONS = 60;

    /** A thousandth of each divides the clock's steps, so the rounding of a busy key's expiries changes nothing. */
    private static final List<Long> TIMES_TO_LIVE = List.of(1000L, 2000L, 4000L, 5000L, 10_000L, 20_000L);

    private final Random random;
    private final Inputs inputs;
    private final List<Step> steps = new ArrayList<>();
    private final List<String> written = new ArrayList<>(List.of(""));
    private final List<Integer> snapshots = new ArrayList<>();
    private final List<Integer> cursors = new ArrayList<>();

    /** What the store's clock shows after the steps so far. */
    private long nowMillis = Simulation.START_MILLIS;

    private History(Random random) {
        this.random = random;
        inputs = new Inputs(random);
    }

    /** A little of everything, after enough puts to fill several levels and enough reads to change their formats. */
    static List<Step> ofAll(Random random, int length) {
        History history = new History(random);
        while (history.steps.size() < Math.min(length / 2, 3000)) {
            history.putStretch("default");
            history.call("awaitMerges", Colom::awaitMerges);
        }
        history.toggleSnapshot();
        history.steps.addAll(Collections.nCopies(SWAYS, Simulation::readMuch));
        return history.grow(length, 8);
    }

    static List<Step> mostlyOfTables(Random random, int length) {
        return new History(random).grow(length, 97);
    }

    private List<Step> grow(int length, int tablePercent) {
        while (steps.size() < length) {
            if (random.nextInt(100) < tablePercent) {
                useTable(pick(TABLES));
            } else {
                useKeyspace(random.nextBoolean() ? "default" : pick(Model.KEYSPACES));
            }
        }
        return steps;
    }

    private void useKeyspace(String name) {
        int choice = random.nextInt(118);
        if (choice >= 100) {
            pick(List.<Consumer<String>>of(this::transact, this::interfere)).accept(name);
            return;
        }
        if (choice < 25) {
            write(false, name);
        } else if (choice < 42) {
            writeBatch();
        } else if (choice < 45) {
            putStretch(name);
        } else if (choice < 62) {
            int snapshot = anySnapshot();
            List<String> keys = Stream.generate(this::likelyKey).limit(8).toList();
            get(snapshot, name, keys);
            keys.forEach(key -> get(snapshot, name, List.of(key)));
        } else if (choice < 70) {
            openCursor(anySnapshot(), name, inputs.span());
        } else if (choice < 86) {
            wander(cursors.isEmpty() ? 0 : pick(cursors), likelyKey());
        } else if (choice < 90) {
            toggleSnapshot();
        } else if (choice == 90) {
            bulkLoad(name);
        } else if (choice == 91 && random.nextBoolean()) {
            pileUpVersions(name, likelyKey());
        } else {
            maintain();
        }
    }

    private void useTable(String name) {
        int choice = random.nextInt(30);
        int snapshot = anySnapshot();
        switch (choice) {
            case 0 -> seeded((store, draws) -> store.changeColumns(name, draws));
            case 1 -> seeded((store, draws) -> store.loadRows(name, draws));
            case 2 -> toggleSnapshot();
            case 13 -> seeded((store, draws) -> store.changeRetention(name, draws));
            case 14 -> passTime();
            case 3, 4 -> maintain();
            case 5, 6, 7, 8, 9, 10, 11, 12 ->
                seeded((store, draws) -> store.readTable(snapshot, name, choice < 9, draws));
            default -> seeded((store, draws) -> store.writeRow(false, name, draws));
        }
    }

    private void maintain() {
        switch (random.nextInt(32)) {
            case 0 -> call("compact", Colom::compact);
            case 1 -> seeded((store, draws) -> store.copy("lose power", copies -> copies.losePower(draws)));
            case 2 -> call("verify", Colom::verify);
            case 3 -> steps.add(Simulation::checkpoint);
            case 4 -> {
                seeded(Simulation::reopen);
                snapshots.clear();
                cursors.clear();
            }
            case 5, 6, 7, 8, 9, 10 -> call("flush", Colom::flush);
            case 11 ->
                steps.add(random.nextInt(4) == 0 ? Simulation::readMuch : store -> store.call("sync", Colom::sync));
            case 12, 13, 14 -> passTime();
            case 15 -> {
                String name = pick(Model.KEYSPACES.subList(1, 3));
                long millis = random.nextBoolean() ? 0 : pick(TIMES_TO_LIVE);
                steps.add(store -> store.setTimeToLive(name, millis));
            }
            case 16 -> {
                String name = pick(Model.KEYSPACES);
                Span span = inputs.span();
                call("compact " + name + span, db -> db.keyspace(name).compact(span.range()));
            }
            case 17 -> {
                String name = pick(List.of("second", "third", "t", "u"));
                steps.add(store -> store.drop(name));
            }
            case 18 ->
                steps.add(pick(List.<Step>of(
                        store -> store.copy("open read-only", Copies::openReadOnly),
                        store -> store.copy("back up and restore", Copies::backUpAndRestore),
                        store -> store.copy("repair", Copies::repair))));
            case 20 -> {
                String key = recentKey();
                steps.add(store -> store.putAndFilter("third", key));
            }
            case 21 -> outlive(pick(Model.KEYSPACES));
            case 22, 23 -> mergeWhileTimePasses(pick(Model.KEYSPACES.subList(1, 3)), recentKey());
            case 19 -> steps.add(Simulation::failAndResume);
            default -> call("awaitMerges", Colom::awaitMerges);
        }
    }

    /** Operands on a value that expires before them, and a whole run that expires above older values. */
    private void outlive(String name) {
        String key = recentKey();
        for (Write write : List.of(
                Write.of(Write.Kind.PUT, name, key, "brief", Life.ofMillis(1000)),
                Write.of(Write.Kind.MERGE, name, key, "lasting"),
                Write.of(Write.Kind.PUT, name, likelyKey(), "brief", Life.ofMillis(1000)))) {
            if (write.kind() == Write.Kind.PUT) {
                call("flush", Colom::flush);
            }
            steps.add(store -> store.write(false, write));
        }
        call("flush", Colom::flush);
        passTime(1000);
        call("awaitMerges", Colom::awaitMerges);
        steps.add(Simulation::readAll);
    }

    /** A transaction reads some rows, and another writer changes one at or near their edge before it commits. */
    private void interfere(String name) {
        int first = random.nextInt(Inputs.ROWS);
        Span span = Inputs.between(Inputs.row(first), Inputs.row(first + 3));
        int near = Math.max(0, first + random.nextInt(-1, 4));
        Write other = random.nextBoolean()
                ? Write.of(Write.Kind.PUT, name, Inputs.row(near), "other", Life.ofMillis(life()))
                : new Write(
                        Write.Kind.DELETE_RANGE,
                        name,
                        Inputs.between(Inputs.row(near), Inputs.row(near + 1)),
                        null,
                        Life.OF_KEYSPACE);
        boolean forwards = random.nextBoolean();
        steps.add(store -> store.endTransaction(true));
        steps.add(Simulation::begin);
        if (random.nextBoolean()) {
            steps.add(store -> store.scanInTransaction(name, span, forwards));
        } else {
            get(Simulation.IN_TRANSACTION, name, List.of(Inputs.row(first), Inputs.row(first + 2)));
        }
        steps.add(store -> store.write(false, other));
        if (random.nextBoolean()) {
            call("flush", Colom::flush);
        }
        steps.add(store -> store.writeInTransaction(Write.of(Write.Kind.PUT, name, "", "outcome")));
        steps.add(store -> store.endTransaction(true));
    }

    private void passTime() {
        passTime(life());
    }

    private void passTime(long millis) {
        nowMillis += millis;
        steps.add(store -> store.advanceClock(millis));
    }

    /** Until an instant, which may have passed or never come. */
    private Life untilInstant() {
        return Life.until(random.nextInt(6) == 0 ? Cell.NEVER : nowMillis + life() - 2000);
    }

    /** Many operands of one key, which outlast one another and its put in any order, and are read as they expire. */
    private void mergeWhileTimePasses(String name, String key) {
        for (int left = random.nextInt(150); left > 0; left--) {
            switch (random.nextInt(60)) {
                case 0, 1, 2 -> {
                    long millis = random.nextInt(5) == 0 ? 0 : pick(TIMES_TO_LIVE);
                    steps.add(store -> store.setTimeToLive(name, millis));
                }
                case 3, 4, 5, 6, 7, 8 -> passTime(1000);
                case 9 ->
                    pick(List.<Runnable>of(this::toggleSnapshot, () -> call("flush", Colom::flush)))
                            .run();
                default -> {
                    Write write = Write.of(Write.Kind.MERGE, name, key, Integer.toString(left));
                    steps.add(store -> store.write(false, write));
                }
            }
            if (random.nextBoolean()) {
                get(random.nextInt(8) == 0 ? anySnapshot() : Simulation.PRESENT, name, List.of(key));
            }
        }
        passTime();
        wander(openCursor(anySnapshot(), name, Span.ALL), key);
    }

    /** Round, so that the clock often stands exactly at an expiry. */
    private long life() {
        return 1000L * random.nextInt(1, random.nextBoolean() ? 4 : 20);
    }

    /** A few reads and writes, near one another and near the latest writes of others. */
    private void transact(String name) {
        steps.add(Simulation::begin);
        for (int left = random.nextInt(8); left > 0; left--) {
            switch (random.nextInt(9)) {
                case 0, 1 -> get(Simulation.IN_TRANSACTION, name, List.of(recentKey()));
                case 2 -> {
                    Span span = inputs.narrowSpan();
                    boolean forwards = random.nextBoolean();
                    steps.add(store -> store.scanInTransaction(name, span, forwards));
                }
                case 3 -> wander(openCursor(Simulation.IN_TRANSACTION, name, inputs.span()), recentKey());
                case 4 -> write(false, name);
                case 5 -> {
                    String key = recentKey();
                    if (random.nextInt(4) == 0) {
                        passTime();
                        call("awaitMerges", Colom::awaitMerges);
                    }
                    get(Simulation.IN_TRANSACTION, name, List.of(key));
                }
                default -> {
                    Write write = anyWrite(name);
                    steps.add(store -> store.writeInTransaction(write));
                }
            }
        }
        if (random.nextBoolean()) {
            boolean commit = random.nextInt(8) > 0;
            steps.add(store -> store.endTransaction(commit));
        }
    }

    private void write(boolean inBatch, String name) {
        if (!inBatch && random.nextInt(20) == 0) {
            String key = recentKey();
            Life life = untilInstant();
            steps.add(store -> store.setExpiry(name, key, life));
        } else if (!inBatch && random.nextInt(12) == 0) {
            String key = recentKey();
            String suffix = inputs.value();
            steps.add(store -> store.compute(name, key, suffix));
        } else {
            Write write = anyWrite(name);
            steps.add(store -> store.write(inBatch, write));
        }
    }

    private Write anyWrite(String name) {
        int choice = random.nextInt(50);
        if (choice == 0) {
            return new Write(Write.Kind.DELETE_RANGE, name, inputs.narrowSpan(), null, Life.OF_KEYSPACE);
        }
        if (choice < 10) {
            return Write.of(Write.Kind.DELETE, name, random.nextBoolean() ? likelyKey() : recentKey(), null);
        }
        String key = choice < 28 ? recentKey() : inputs.key();
        written.add(key);
        return choice < 24
                ? Write.of(Write.Kind.MERGE, name, key, inputs.value())
                : Write.of(Write.Kind.PUT, name, key, inputs.value(), anyLife());
    }

    private Life anyLife() {
        return switch (random.nextInt(8)) {
            case 0, 1 -> Life.ofMillis(life());
            case 2 -> untilInstant();
            default -> Life.OF_KEYSPACE;
        };
    }

    private void put(boolean inBatch, String name, String key) {
        Write write = Write.of(Write.Kind.PUT, name, key, inputs.value());
        written.add(key);
        steps.add(store -> store.write(inBatch, write));
    }

    /** Mostly one of a few, which so gather operands and conflicts. */
    private String recentKey() {
        return random.nextBoolean()
                ? Inputs.row(random.nextInt(8))
                : written.get(Math.max(0, written.size() - 1 - random.nextInt(6)));
    }

    private void writeBatch() {
        for (int left = random.nextInt(20); left > 0; left--) {
            if (random.nextInt(12) == 0) {
                String table = pick(TABLES);
                seeded((store, draws) -> store.writeRow(true, table, draws));
            } else {
                write(true, pick(Model.KEYSPACES));
            }
        }
        Durability durability = pick(List.of(Durability.values()));
        steps.add(store -> store.writeBatch(durability));
    }

    /** Rows in order, which make runs that merges can move or copy; or spread out, which make ones they cannot. */
    private void putStretch(String name) {
        int first = random.nextInt(Inputs.ROWS);
        int stride = random.nextBoolean() ? 1 : 17;
        for (int i = 0; i < 150; i++) {
            put(false, name, Inputs.row((first + i * stride) % Inputs.ROWS));
        }
    }

    /** In order or not, with a write before it ends, and now and then abandoned. */
    private void bulkLoad(String name) {
        Stream<String> keys = Stream.generate(inputs::key).limit(random.nextInt(200));
        steps.add(store -> store.startLoad(name));
        for (String key : (random.nextBoolean() ? keys.sorted() : keys).toList()) {
            String value = inputs.value();
            written.add(key);
            Life life = random.nextInt(4) == 0 ? untilInstant() : Life.OF_KEYSPACE;
            steps.add(store -> store.load(key, value, life));
        }
        write(false, name);
        boolean commit = random.nextInt(5) > 0;
        steps.add(store -> store.endLoad(commit));
    }

    private void pileUpVersions(String name, String key) {
        List<Integer> versions = new ArrayList<>();
        while (versions.size() < (key.length() > 1000 ? 3 : PILED_VERSIONS)) {
            put(false, name, key);
            versions.add(openSnapshot());
        }
        call("flush", Colom::flush);
        call("awaitMerges", Colom::awaitMerges);
        wander(openCursor(pick(versions), name, Span.ALL), key);
        for (int snapshot : versions) {
            get(snapshot, name, List.of(key));
            steps.add(store -> store.closeSnapshot(snapshot));
        }
    }

    private void get(int snapshot, String name, List<String> keys) {
        steps.add(store -> store.get(snapshot, name, keys));
    }

    private int openCursor(int snapshot, String name, Span span) {
        if (cursors.size() == MAX_OPEN) {
            int oldest = cursors.removeFirst();
            steps.add(store -> store.closeCursor(oldest));
        }
        int number = steps.size() + 1;
        cursors.add(number);
        steps.add(store -> store.openCursor(number, snapshot, name, span));
        return number;
    }

    /** Any move, and then some steps in one direction. */
    private void wander(int cursor, String target) {
        Move jump = pick(List.of(Move.values()));
        steps.add(
                store -> store.moveCursor(cursor, jump, jump == Move.SEEK || jump == Move.SEEK_FLOOR ? target : null));
        Move step = random.nextBoolean() ? Move.NEXT : Move.PREVIOUS;
        for (int left = random.nextInt(random.nextBoolean() ? 3 : 40); left > 0; left--) {
            steps.add(store -> store.moveCursor(cursor, step, null));
        }
    }

    private void toggleSnapshot() {
        int index = random.nextInt(MAX_OPEN);
        if (index < snapshots.size()) {
            int number = snapshots.remove(index);
            steps.add(store -> store.closeSnapshot(number));
        } else {
            snapshots.add(openSnapshot());
        }
    }

    private int openSnapshot() {
        int number = steps.size() + 1;
        steps.add(store -> store.openSnapshot(number));
        return number;
    }

    private int anySnapshot() {
        return snapshots.isEmpty() || random.nextBoolean() ? Simulation.PRESENT : pick(snapshots);
    }

    private void call(String name, Consumer<Colom> call) {
        steps.add(store -> store.call(name, call));
    }

    /** A step that makes draws of its own, the same in every run. */
    private void seeded(BiConsumer<Simulation, Random> step) {
        long seed = random.nextLong();
        steps.add(store -> step.accept(store, new Random(seed)));
    }

    private String likelyKey() {
        return random.nextInt(3) == 0 ? inputs.key() : pick(written);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
