package io.colom.bench.keys;

import io.colom.bench.Units;
import io.colom.ycsb.Engine;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Timed reads of a loaded table. Each method checks every answer, and returns operations a second. */
final class Reads {
    static final int SEEK_ENTRIES = 50;

    private final Engine.Table table;
    private final KeyShape shape;
    private final long[] sortedIds;

    Reads(Engine.Table table, KeyShape shape, long[] sortedIds) {
        this.table = table;
        this.shape = shape;
        this.sortedIds = sortedIds;
    }

    double gets(int count, long seed) {
        long[] ids = new SplittableRandom(seed)
                .ints(count, 0, sortedIds.length)
                .mapToLong(rank -> sortedIds[rank])
                .toArray();
        Digest actual = new Digest();
        long start = System.nanoTime();
        for (long id : ids) {
            actual.add(Entries.get(table, shape.key(id)));
        }
        double seconds = Units.secondsSince(start);

        Digest expected = new Digest();
        for (long id : ids) {
            expected.add(Entries.value(shape.key(id)));
        }
        actual.checkAgainst(expected, "get");
        return count / seconds;
    }

    double seeks(int count, long seed) {
        int[] ranks =
                new SplittableRandom(seed).ints(count, 0, sortedIds.length).toArray();
        Digest actual = new Digest();
        Consumer<Engine.Entry> visitor = entry -> {
            actual.add(entry.key());
            actual.add(entry.value());
        };
        long start = System.nanoTime();
        for (int rank : ranks) {
            table.scan(shape.key(sortedIds[rank]), SEEK_ENTRIES, visitor);
        }
        double seconds = Units.secondsSince(start);

        Digest expected = new Digest();
        for (int first : ranks) {
            for (int rank = first; rank < sortedIds.length && rank - first < SEEK_ENTRIES; rank++) {
                byte[] key = shape.key(sortedIds[rank]);
                expected.add(key);
                expected.add(Entries.value(key));
            }
        }
        actual.checkAgainst(expected, "seek");
        return count / seconds;
    }
}
