package io.colom.tests.model;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.text;

import io.colom.Cursor;
import io.colom.View;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.function.ToIntBiFunction;

/** A cursor of the store, moved in step with what the contract says of one. */
final class ModelCursor {
    private final Cursor cursor;
    private final NavigableMap<String, String> entries;

    /** Null while it stands on no entry. */
    private String key;

    private boolean pastLast;
    private boolean beforeFirst;

    enum Move {
        FIRST,
        LAST,
        SEEK,
        SEEK_FLOOR,
        NEXT,
        PREVIOUS
    }

    /** The entries are those of the span, and must not change afterwards. */
    ModelCursor(View view, Span span, NavigableMap<String, String> entries) {
        cursor = view.cursor(span.range());
        this.entries = entries;
    }

    /** The target matters only to a seek. */
    void move(Move move, String target) {
        switch (move) {
            case FIRST -> arrive(cursor.first(), entries.firstEntry(), true);
            case LAST -> arrive(cursor.last(), entries.lastEntry(), false);
            case SEEK -> arrive(cursor.seek(bytes(target)), entries.ceilingEntry(target), true);
            case SEEK_FLOOR -> arrive(cursor.seekFloor(bytes(target)), entries.floorEntry(target), false);
            case NEXT, PREVIOUS -> step(move == Move.NEXT);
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
            if (key.length() % 3 == 0) {
                expect("the cursor's key in a buffer", copied(cursor::key), key);
                expect("the cursor's value in a buffer", copied(cursor::value), expected.getValue());
            }
        }
    }

    /** What a read into a buffer gives, once it has said how much room it needs. */
    static String copied(ToIntBiFunction<byte[], Integer> read) {
        int length = read.applyAsInt(new byte[1], 1);
        if (length < 0) {
            return null;
        }
        byte[] buffer = new byte[2 + length];
        return length == read.applyAsInt(buffer, 2) ? text(buffer).substring(2) : "another length";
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
