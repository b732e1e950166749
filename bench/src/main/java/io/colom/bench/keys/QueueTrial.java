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

/** Uses a store as a queue: each step puts at the tail, seeks the first key from the very start, and deletes it. */
record QueueTrial(int steps, long budgetBytes) implements Trial<EnduranceReport.Queue> {
    private static final int LENGTH = 1000;
    private static final int PERIODS = 10;

    @Override
    public EnduranceReport.Queue run(Path dir) {
        List<Double> micros = new ArrayList<>();
        try (Colom db = EnduranceBenchmark.open(dir, budgetBytes)) {
            for (long tail = 0; tail < LENGTH; tail++) {
                put(db, tail);
            }
            int periodSteps = steps / PERIODS;
            for (int period = 0; period < PERIODS; period++) {
                long start = System.nanoTime();
                for (int i = 0; i < periodSteps; i++) {
                    step(db, (long) period * periodSteps + i);
                }
                micros.add(Units.secondsSince(start) * 1e6 / periodSteps);
                System.err.println("period " + (period + 1) + " of " + PERIODS);
            }
            return new EnduranceReport.Queue(periodSteps * PERIODS, micros);
        }
    }

    private static void step(Colom db, long head) {
        put(db, head + LENGTH);
        byte[] key = EnduranceBenchmark.key(0, head);
        try (Cursor cursor = db.cursor(KeyRange.all())) {
            EnduranceBenchmark.check(
                    cursor.first() && Arrays.equals(cursor.key(), key), "the queue has the wrong head");
        }
        db.delete(key);
    }

    private static void put(Colom db, long position) {
        byte[] key = EnduranceBenchmark.key(0, position);
        db.put(key, Entries.value(key));
    }
}
