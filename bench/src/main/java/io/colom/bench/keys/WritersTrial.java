package io.colom.bench.keys;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Multimap;
import com.google.common.math.Quantiles;
import io.colom.Colom;
import io.colom.bench.Contender;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.score.Board;
import io.colom.bench.score.Findings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * CoLoM alone: puts of random keys from one thread and from many, while no flush or merge runs. Each pass fills most of
 * an empty memtable, which has {@link #MEMTABLE_BYTES_PER_KEY} bytes for each of the {@code keys}.
 *
 * @param reusesLog whether a pass writes over an old log, as in a busy store; otherwise its log file has to grow
 */
record WritersTrial(Contender contender, int keys, int valueBytes, boolean reusesLog) implements Trial<Findings> {
    private static final List<Integer> THREADS = List.of(1, 2, 8, 64);
    private static final int WARMING_SERIES = 2;
    private static final int SERIES = 5;
    private static final int MEMTABLE_BYTES_PER_KEY = 16;
    private static final long MIN_MEMTABLE_BYTES = 2 << 20;
    private static final long MAX_MEMTABLE_BYTES = 256 << 20;

    /** More than a put takes in the memtable besides its value. */
    private static final int OVERHEAD_BYTES = 144;

    /** More than the steps in which a small memtable's slabs and index grow. */
    private static final int STEP_BYTES = 512 << 10;

    /** Threads take this many keys at a time, so that all are at work until the end. */
    private static final int SHARE = 256;

    @Override
    public Findings run(Path dir) {
        Findings findings = new Findings();
        Board board = new Board("writers, memtable of " + Units.bytes(memtableBytes()), column(1));
        String measure = valueBytes + " bytes, " + (reusesLog ? "reused" : "new") + " log: puts/s";
        try (Colom db = Colom.open(
                dir,
                contender
                        .colomOptions()
                        .memtableBytes(memtableBytes())
                        .memoryBudget(4 * memtableBytes())
                        .build())) {
            Multimap<Integer, Double> rates = ArrayListMultimap.create();
            List<Integer> order = new ArrayList<>(THREADS);
            Random random = new Random(1);
            long mark = 0;
            // Warming up also fills each of the two log files.
            for (int series = -WARMING_SERIES; series < SERIES; series++) {
                // The memory that one pass frees may serve the next, so no count of threads keeps one predecessor.
                Collections.shuffle(order, random);
                for (int threads : order) {
                    double rate = pass(db, threads, ++mark);
                    if (series >= 0) {
                        rates.put(threads, rate);
                    }
                }
            }
            for (int threads : THREADS) {
                findings.add(board, measure, column(threads), Quantiles.median().compute(rates.get(threads)));
            }
        }
        return findings;
    }

    private static String column(int threads) {
        return threads == 1 ? "1 thread" : threads + " threads";
    }

    private long memtableBytes() {
        return Math.clamp((long) MEMTABLE_BYTES_PER_KEY * keys, MIN_MEMTABLE_BYTES, MAX_MEMTABLE_BYTES);
    }

    /** Gives the puts a second, and leaves the store at rest with a new memtable. */
    private double pass(Colom db, int threads, long mark) {
        int puts = (int) ((memtableBytes() * 7 / 8 - STEP_BYTES) / (valueBytes + OVERHEAD_BYTES)) / SHARE * SHARE;
        AtomicInteger taken = new AtomicInteger();
        Phaser ready = new Phaser(threads + 1);
        Runnable writer = () -> {
            ready.arriveAndAwaitAdvance();
            for (int first = taken.getAndAdd(SHARE); first < puts; first = taken.getAndAdd(SHARE)) {
                putShare(db, first, mark);
            }
        };
        long flushed = db.stats().flushedBytes();
        CompletableFuture<?>[] running = new CompletableFuture<?>[threads];
        Arrays.setAll(running, _ -> CompletableFuture.runAsync(writer, Thread.ofPlatform()::start));
        long start = System.nanoTime();
        ready.arrive();
        CompletableFuture.allOf(running).join();
        double seconds = Units.secondsSince(start);

        db.awaitMerges();
        EnduranceBenchmark.check(db.stats().flushedBytes() == flushed, "a flush ran beside the puts");
        for (int index = 0; index < puts; index += SHARE - 1) {
            byte[] value = db.get(keyOf(index));
            EnduranceBenchmark.check(value != null && (long) Entries.WORDS.get(value, 0) == mark, "a put is lost");
        }
        if (reusesLog) {
            // A flush that the caller asks for gives the log's space back. One of a full memtable keeps it.
            for (int first = puts; db.stats().flushedBytes() == flushed; first += SHARE) {
                putShare(db, first, mark);
                db.awaitMerges();
            }
        } else {
            db.flush();
            db.awaitMerges();
        }
        return puts / seconds;
    }

    /** Puts keys whose values begin with a mark, which tells them from those of the pass before. */
    private void putShare(Colom db, int first, long mark) {
        byte[] value = new byte[valueBytes];
        Entries.WORDS.set(value, 0, mark);
        for (int index = first; index < first + SHARE; index++) {
            db.put(keyOf(index), value);
        }
    }

    private static byte[] keyOf(int index) {
        return KeyShape.RANDOM.key(KeyShape.RANDOM.id(index));
    }
}
