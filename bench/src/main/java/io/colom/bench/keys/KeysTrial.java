package io.colom.bench.keys;

import com.google.common.primitives.Longs;
import io.colom.bench.Contender;
import io.colom.bench.Folders;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.ycsb.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Fills one store in key order and another in random order, and reads the second. */
record KeysTrial(Contender contender, KeyShape shape, int keys, int gets, int seeks) implements Trial<Sample> {
    private static final String TABLE = "default";
    private static final long ORDER_SEED = 1;
    private static final long WARM_UP_SEED = 2;
    private static final long READ_SEED = 3;
    private static final int WARM_UP_DIVISOR = 5;

    @Override
    public Sample run(Path dir) throws IOException {
        long[] sortedIds =
                IntStream.range(0, keys).mapToLong(shape::id).sorted().toArray();
        long[] shuffledIds = sortedIds.clone();
        Collections.shuffle(Longs.asList(shuffledIds), new SplittableRandom(ORDER_SEED));

        double sequentialSeconds;
        try (Engine engine = contender.open(dir.resolve("sequential"));
                Engine.Table table = engine.table(TABLE)) {
            sequentialSeconds = fill(table, sortedIds);
            Entries.checkAll(table, keys);
        }
        Folders.delete(dir.resolve("sequential"));

        double randomSeconds;
        double mergeSeconds;
        double getsPerSecond;
        double seeksPerSecond;
        String levels;
        try (Engine engine = contender.open(dir.resolve("random"));
                Engine.Table table = engine.table(TABLE)) {
            randomSeconds = fill(table, shuffledIds);
            long filled = System.nanoTime();
            engine.awaitMerges();
            mergeSeconds = Units.secondsSince(filled);

            // The check fills the caches, and the first reads let the JIT compile.
            Entries.checkAll(table, keys);
            Reads reads = new Reads(table, shape, sortedIds);
            reads.gets(gets / WARM_UP_DIVISOR, WARM_UP_SEED);
            getsPerSecond = reads.gets(gets, READ_SEED);
            reads.seeks(seeks / WARM_UP_DIVISOR, WARM_UP_SEED);
            seeksPerSecond = reads.seeks(seeks, READ_SEED);
            levels = engine.describeLevels();
        }
        System.err.println(Units.whole(keys / randomSeconds) + " random puts, " + Units.whole(getsPerSecond) + " gets, "
                + Units.whole(seeksPerSecond) + " seeks a second");
        return new Sample(
                keys / sequentialSeconds,
                keys / randomSeconds,
                mergeSeconds,
                keys / (randomSeconds + mergeSeconds),
                getsPerSecond,
                seeksPerSecond,
                Folders.sizeBytes(dir.resolve("random")),
                levels);
    }

    /** Returns the seconds it took. */
    private double fill(Engine.Table table, long[] ids) {
        long start = System.nanoTime();
        for (long id : ids) {
            Entries.put(table, shape.key(id));
        }
        return Units.secondsSince(start);
    }
}
