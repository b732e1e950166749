package io.colom.bench.updates;

import io.colom.Colom;
import io.colom.Options;
import io.colom.Resources;
import io.colom.bench.BenchmarkException;
import io.colom.bench.ResidentMemory;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.keys.Entries;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Writes to many stores in turn that share one budget, reads all back, and watches memory and threads. */
record StoresTrial(int stores, int entriesEach, long budgetBytes) implements Trial<UpdatesReport.Sharing> {
    private static final int THREADS = 2;
    private static final int ENTRIES_PER_LOOK = 50;

    @Override
    public UpdatesReport.Sharing run(Path dir) throws IOException {
        Watch watch = new Watch();
        Options options =
                Options.builder().resources(Resources.of(budgetBytes, THREADS)).build();
        List<Colom> all = new ArrayList<>();
        try {
            long start = System.nanoTime();
            IntStream.range(0, stores).forEach(store -> all.add(Colom.open(dir.resolve("store" + store), options)));
            double openSeconds = Units.secondsSince(start);
            double puts = pass(all, watch, (db, key) -> db.put(key, Entries.value(key)));
            double gets = pass(all, watch, (db, key) -> {
                if (!Arrays.equals(db.get(key), Entries.value(key))) {
                    throw new BenchmarkException("a store lacks a value, or has the wrong one");
                }
            });
            return new UpdatesReport.Sharing(
                    stores,
                    entriesEach,
                    budgetBytes,
                    openSeconds,
                    puts,
                    gets,
                    watch.usedBytes,
                    watch.residentBytes - watch.startBytes,
                    watch.threads);
        } finally {
            all.forEach(Colom::close);
        }
    }

    private double pass(List<Colom> all, Watch watch, BiConsumer<Colom, byte[]> operation) throws IOException {
        long start = System.nanoTime();
        for (int entry = 0; entry < entriesEach; entry++) {
            for (int store = 0; store < stores; store++) {
                operation.accept(all.get(store), CountersTrial.key(entry * stores + store));
            }
            if (entry % ENTRIES_PER_LOOK == 0) {
                watch.look(all.getFirst());
            }
        }
        return (double) stores * entriesEach / Units.secondsSince(start);
    }

    /** The most that has been seen of each. */
    private static final class Watch {
        final long startBytes = resident();
        long usedBytes;
        long residentBytes;
        int threads;

        Watch() throws IOException {}

        void look(Colom any) throws IOException {
            usedBytes = Math.max(usedBytes, any.stats().usedBytes());
            residentBytes = Math.max(residentBytes, resident());
            long ours = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().startsWith("colom-"))
                    .count();
            threads = Math.max(threads, (int) ours);
        }

        private static long resident() throws IOException {
            return Objects.requireNonNullElse(ResidentMemory.measure().anonymousBytes(), 0L);
        }
    }
}
