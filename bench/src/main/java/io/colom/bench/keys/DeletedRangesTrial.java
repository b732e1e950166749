package io.colom.bench.keys;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;

/** Times the same reads before and after one range deletion, of two keys, for every ten keys. */
record DeletedRangesTrial(int keys, long budgetBytes) implements Trial<EnduranceReport.Ranges> {
    private static final int GROUP = 10;
    private static final int DELETED = 2;
    private static final int SCANNED = 10;

    @Override
    public EnduranceReport.Ranges run(Path dir) {
        try (Colom db = EnduranceBenchmark.open(dir, budgetBytes)) {
            for (int id = 0; id < keys; id++) {
                db.put(key(id), Entries.value(key(id)));
            }
            db.compact();
            read(db, "warming up", false);
            List<EnduranceReport.Reading> readings = new ArrayList<>(List.of(read(db, "before", false)));
            for (int i = 0; i < groups(); i++) {
                long first = i * MemoryTrial.PUT_STRIDE % groups() * GROUP;
                db.deleteRange(KeyRange.of(key(first), key(first + DELETED)));
            }
            readings.add(read(db, "at once", true));
            db.awaitMerges();
            readings.add(read(db, "after merges", true));
            return new EnduranceReport.Ranges(groups(), readings);
        }
    }

    private int groups() {
        return keys / GROUP;
    }

    private EnduranceReport.Reading read(Colom db, String when, boolean deleted) {
        System.err.println("reading " + when);
        double getMicros = time(first -> Entries.checkValue(
                key(first + DELETED), Objects.requireNonNull(db.get(key(first + DELETED)), "a key is missing")));
        double scanMicros = time(first -> {
            try (Cursor cursor = db.cursor(KeyRange.from(key(first)))) {
                EnduranceBenchmark.check(
                        cursor.next() && Arrays.equals(cursor.key(), key(first + (deleted ? DELETED : 0))),
                        "a scan begins at the wrong key");
                for (int i = 1; i < SCANNED && cursor.next(); i++) {
                    cursor.value();
                }
            }
        });
        return new EnduranceReport.Reading(when, getMicros, scanMicros);
    }

    /** Gives a read the first keys of random groups, and returns the microseconds of one. */
    private double time(LongConsumer read) {
        int reads = 2 * groups();
        long start = System.nanoTime();
        for (int i = 0; i < reads; i++) {
            read.accept(Long.remainderUnsigned(Entries.scramble(i), groups()) * GROUP);
        }
        return Units.secondsSince(start) * 1e6 / reads;
    }

    private static byte[] key(long id) {
        return EnduranceBenchmark.key(0, id);
    }
}
