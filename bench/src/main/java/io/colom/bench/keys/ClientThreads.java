package io.colom.bench.keys;

import io.colom.bench.Engine;
import io.colom.bench.Units;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Threads that work on an engine's table together, each through a handle of its own. */
record ClientThreads(Engine engine, int threads) {
    static final String TABLE = "default";

    /** One thread's share, prepared off the clock. */
    interface Job {
        void run(Engine.Table table);

        /** Throws if the answers were wrong; off the clock too. */
        default void check() {}
    }

    /** The seconds until the last has finished. Each job is made from its thread's number. */
    double time(IntFunction<Job> jobs) {
        List<Job> shares = IntStream.range(0, threads).mapToObj(jobs).toList();
        List<Engine.Table> tables =
                shares.stream().map(_ -> engine.table(TABLE)).toList();
        long start = System.nanoTime();
        CompletableFuture<?>[] running = new CompletableFuture<?>[threads];
        Arrays.setAll(
                running,
                i -> CompletableFuture.runAsync(() -> shares.get(i).run(tables.get(i)), Thread.ofPlatform()::start));
        try {
            CompletableFuture.allOf(running).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        double seconds = Units.secondsSince(start);
        tables.forEach(Engine.Table::close);
        shares.forEach(Job::check);
        return seconds;
    }

    /** Puts the keys with these ids, each thread a stretch of them, and gives the seconds that it took. */
    double fill(KeyShape shape, long[] ids) {
        return time(thread -> table -> {
            int end = (int) ((long) ids.length * (thread + 1) / threads);
            for (int i = (int) ((long) ids.length * thread / threads); i < end; i++) {
                Entries.put(table, shape.key(ids[i]));
            }
        });
    }

    /** The name of a measure when this crew takes it. */
    String label(String measure) {
        return threads == 1 ? measure : threads + " threads: " + measure;
    }

    /** Reads the whole table, which must hold so many entries. */
    void checkAll(int count) {
        try (Engine.Table table = engine.table(TABLE)) {
            Entries.checkAll(table, count);
        }
    }
}
