package io.colom.testkit.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.LevelStats;
import io.colom.View;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;

/** Keys and values as strings with a character for each byte, which sort as the store sorts them. */
public final class Data {
    private Data() {}

    public static byte[] bytes(String text) {
        return text.getBytes(ISO_8859_1);
    }

    public static String text(byte[] bytes) {
        return bytes == null ? null : new String(bytes, ISO_8859_1);
    }

    public static KeyRange range(String from, String to) {
        return KeyRange.of(bytes(from), bytes(to));
    }

    /** A prefix and seven digits. */
    public static byte[] numbered(String prefix, int number) {
        return bytes(prefix + Integer.toString(10_000_000 + number).substring(1));
    }

    /** Bytes that do not compress. */
    public static byte[] noise(long seed, int length) {
        byte[] noise = new byte[length];
        new Random(seed).nextBytes(noise);
        return noise;
    }

    /** Puts numbered keys, each with the noise of its number. */
    public static void fill(Colom db, String prefix, int count, int valueBytes) {
        for (int i = 0; i < count; i++) {
            db.put(numbered(prefix, i), noise(i, valueBytes));
        }
    }

    /** The entries, in the order in which a cursor gives them. */
    public static Map<String, String> contents(View view) {
        Map<String, String> entries = new LinkedHashMap<>();
        try (Cursor cursor = view.cursor(KeyRange.all())) {
            while (cursor.next()) {
                if (entries.put(text(cursor.key()), text(cursor.value())) != null) {
                    throw new AssertionError("the cursor repeats " + text(cursor.key()));
                }
            }
        }
        return entries;
    }

    public static List<String> keysOf(View view, KeyRange range) {
        return walk(view, range, Cursor::next);
    }

    public static List<String> keysBackwards(View view, KeyRange range) {
        return walk(view, range, Cursor::previous);
    }

    private static List<String> walk(View view, KeyRange range, Predicate<Cursor> step) {
        List<String> keys = new ArrayList<>();
        try (Cursor cursor = view.cursor(range)) {
            while (step.test(cursor)) {
                keys.add(text(cursor.key()));
            }
        }
        return keys;
    }

    public static int filesOf(Colom db) {
        return db.stats().levels().stream().mapToInt(LevelStats::files).sum();
    }

    public static int runsOf(Colom db) {
        return db.stats().levels().stream().mapToInt(LevelStats::runs).sum();
    }
}
