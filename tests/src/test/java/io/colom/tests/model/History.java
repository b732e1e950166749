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

    private final Random random;
    private final Inputs inputs;
    private final List<Step> steps = new ArrayList<>();
    private final List<String> written = new ArrayList<>(List.of(""));
    private final List<Integer> snapshots = new ArrayList<>();
    private final List<Integer> cursors = new ArrayList<>();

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
        int choice = random.nextInt(100);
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
            case 3, 4 -> maintain();
            case 5, 6, 7, 8, 9, 10, 11, 12 ->
                seeded((store, draws) -> store.readTable(snapshot, name, choice < 9, draws));
            default -> seeded((store, draws) -> store.writeRow(false, name, draws));
        }
    }

    private void maintain() {
        switch (random.nextInt(22)) {
            case 0 -> call("compact", Colom::compact);
            case 1 -> seeded(Simulation::syncAndLosePower);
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
            default -> call("awaitMerges", Colom::awaitMerges);
        }
    }

    private void write(boolean inBatch, String name) {
        int choice = random.nextInt(40);
        if (choice == 0) {
            Span span = inputs.narrowSpan();
            steps.add(store -> store.deleteRange(inBatch, name, span));
        } else if (choice < 10) {
            String key = likelyKey();
            steps.add(store -> store.delete(inBatch, name, key));
        } else {
            put(inBatch, name, inputs.key());
        }
    }

    private void put(boolean inBatch, String name, String key) {
        String value = inputs.value();
        written.add(key);
        steps.add(store -> store.put(inBatch, name, key, value));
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
            steps.add(store -> store.load(key, value));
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
