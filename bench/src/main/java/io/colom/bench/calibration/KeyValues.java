package io.colom.bench.calibration;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Keyspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A dataset of opaque values. */
record KeyValues(int size, double entryBytes, IntFunction<byte[]> keyOf, IntFunction<byte[]> valueOf)
        implements Dataset {
    private static final int TEXT_BYTES = 1 << 24;

    /** Keys that count up, and values that are random text written twice, and so compress to half. */
    static KeyValues generate(int size, int keyBytes, int valueBytes) {
        byte[] text = new byte[TEXT_BYTES + valueBytes];
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < text.length; i++) {
            text[i] = (byte) random.nextInt(' ', '~' + 1);
        }
        int half = (valueBytes + 1) / 2;
        return new KeyValues(size, keyBytes + valueBytes, number -> key(number, keyBytes), number -> {
            int from = (int) ((long) number * half % TEXT_BYTES);
            byte[] value = Arrays.copyOfRange(text, from, from + valueBytes);
            System.arraycopy(value, 0, value, half, valueBytes - half);
            return value;
        });
    }

    /** In decimal digits, as db_bench has them, if there is room; or else in binary. */
    private static byte[] key(int number, int length) {
        boolean decimal = length >= 10;
        byte[] key = new byte[length];
        Arrays.fill(key, (byte) (decimal ? '0' : 0));
        for (int i = length - 1, rest = number; rest > 0; i--) {
            key[i] = (byte) (decimal ? '0' + rest % 10 : rest);
            rest = decimal ? rest / 10 : rest >>> Byte.SIZE;
        }
        return key;
    }

    /** The first entries of a keyspace, up to either limit. */
    static KeyValues sample(Keyspace keyspace, int maxEntries, long maxBytes) {
        List<byte[]> keys = new ArrayList<>();
        List<byte[]> values = new ArrayList<>();
        long bytes = 0;
        try (Cursor cursor = keyspace.cursor(KeyRange.all())) {
            while (keys.size() < maxEntries && bytes < maxBytes && cursor.next()) {
                keys.add(cursor.key());
                values.add(cursor.value());
                bytes += keys.getLast().length + values.getLast().length;
            }
        }
        return new KeyValues(keys.size(), (double) bytes / keys.size(), keys::get, values::get);
    }

    @Override
    public int columns() {
        return 0;
    }

    @Override
    public Client in(Colom db) {
        return new Client() {
            @Override
            public void load(IntStream numbers) {
                try (BulkLoad load = db.load()) {
                    numbers.forEach(number -> load.put(keyOf.apply(number), valueOf.apply(number)));
                    load.commit();
                }
            }

            @Override
            public void put(int number) {
                db.put(keyOf.apply(number), valueOf.apply(number));
            }

            @Override
            public void get(int number) {
                Dataset.check(db.get(keyOf.apply(number)) != null, number);
            }

            @Override
            public void range(int first, int count) {
                try (Cursor cursor = db.cursor(KeyRange.from(keyOf.apply(first)))) {
                    for (int i = 0; i < count; i++) {
                        Dataset.check(cursor.next() && cursor.key().length + cursor.value().length >= 0, first);
                    }
                }
            }

            @Override
            public void scan(int first, int count, int columns) {
                range(first, count);
            }
        };
    }
}
