package io.colom.tests.model;

import static io.colom.tests.support.Data.bytes;
import static io.colom.tests.support.Data.text;

import io.colom.Cursor;
import io.colom.View;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A cursor of the store, moved in step with what the contract says of one. */
final class ModelCursor {
    private final Cursor cursor;
    private final NavigableMap<String, String> entries;

    /** Null while it stands on no entry. */
    private String key;

    private boolean pastLast;
    private boolean beforeFirst;

    ModelCursor(View view, Span span, NavigableMap<String, String> model) {
        cursor = view.cursor(span.range());
        entries = new TreeMap<>(span.of(model));
    }

    /** Makes a random move, and then some steps in one direction. */
    void wander(Random random, String target, Consumer<String> journal) {
        int move = random.nextInt(7);
        int steps = random.nextInt(random.nextBoolean() ? 3 : 40);
        boolean forwards = random.nextBoolean();
        journal.accept(List.of("first", "last", "seek", "seekFloor", "stay").get(Math.min(move, 4)) + " "
                + Inputs.show(target) + ", then " + steps + (forwards ? " next" : " previous"));
        switch (move) {
            case 0 -> arrive(cursor.first(), entries.firstEntry(), true);
            case 1 -> arrive(cursor.last(), entries.lastEntry(), false);
            case 2 -> arrive(cursor.seek(bytes(target)), entries.ceilingEntry(target), true);
            case 3 -> arrive(cursor.seekFloor(bytes(target)), entries.floorEntry(target), false);
            default -> {}
        }
        for (int i = 0; i < steps; i++) {
            step(forwards);
        }
    }

    /** Steps until it falls off an end. */
    void runOut(boolean forwards) {
        do {
            step(forwards);
        } while (key != null);
    }

    private void step(boolean forwards) {
        if (forwards) {
            Map.Entry<String, String> fromOutside = pastLast ? null : entries.firstEntry();
            arrive(cursor.next(), key == null ? fromOutside : entries.higherEntry(key), true);
        } else {
            Map.Entry<String, String> fromOutside = beforeFirst ? null : entries.lastEntry();
            arrive(cursor.previous(), key == null ? fromOutside : entries.lowerEntry(key), false);
        }
    }

    private void arrive(boolean found, Map.Entry<String, String> expected, boolean forwards) {
        key = expected == null ? null : expected.getKey();
        pastLast = key == null && forwards;
        beforeFirst = key == null && !forwards;
        expect("the cursor's key", found ? text(cursor.key()) : null, key);
        if (found) {
            expect("the cursor's value", text(cursor.value()), expected.getValue());
        }
    }

    static void expect(String what, String found, String expected) {
        if (!Objects.equals(found, expected)) {
            throw new AssertionError(what + " is " + Inputs.show(found) + ", not " + Inputs.show(expected));
        }
    }

    void close() {
        cursor.close();
    }
}
