package io.colom.bench.calibration;

import io.colom.Colom;
import io.colom.LevelStats;
import io.colom.Stats;
import io.colom.bench.CpuClock;
import io.colom.cost.Mix;
import io.colom.cost.StoreTree;
import java.util.Set;
import java.util.SortedSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import site.ycsb.generator.ScrambledZipfianGenerator;

/**
 * Puts a store through a workload, the same operations each time. With updates it goes from one run until merges have
 * made one run again, so that it bears its due share of the rare, large merges.
 */
final class Pass {
    /** So often the client waits for merges, which keeps the tree's shape from depending on how threads are run. */
    private static final int WAITS_PER_FLUSH = 8;

    private static final int MAX_FLUSHES = 32;
    private static final int KEY_DRAWS = 1 << 21;

    /** The levels at which any pass has seen data. */
    final SortedSet<Integer> usedLevels = new TreeSet<>(Set.of(StoreTree.LEVELS - 1));

    private final CpuClock clock = new CpuClock();
    private final Dataset dataset;
    private final int updatesPerWait;
    private final int readMillis;
    private final int[] keys;

    Pass(Dataset dataset, boolean zipfian, double memtableEntries, int readMillis) {
        this.dataset = dataset;
        this.readMillis = readMillis;
        updatesPerWait = (int) Math.ceil(memtableEntries / WAITS_PER_FLUSH);
        ScrambledZipfianGenerator popular = new ScrambledZipfianGenerator(dataset.size());
        SplittableRandom even = new SplittableRandom(1);
        keys = IntStream.generate(() -> zipfian ? popular.nextValue().intValue() : even.nextInt(dataset.size()))
                .limit(Math.min(KEY_DRAWS, 8L * dataset.size()))
                .toArray();
    }

    /** Returns the nanoseconds of the average operation. */
    double run(Colom db, Mix mix) {
        Operations operations = new Operations(dataset.in(db), mix);
        if (mix.update() == 0) {
            return clock.perCall(operations::next, readMillis);
        }
        long start = clock.nanos();
        long flushedBytes = db.stats().flushedBytes();
        int flushes = 0;
        boolean oneRun = false;
        while (flushes == 0 || (!oneRun && flushes < MAX_FLUSHES)) {
            for (long until = operations.updates + updatesPerWait; operations.updates < until; ) {
                operations.next();
            }
            db.awaitMerges();
            Stats stats = db.stats();
            flushes += stats.flushedBytes() > flushedBytes ? 1 : 0;
            flushedBytes = stats.flushedBytes();
            stats.levels().stream().filter(level -> level.files() > 0).forEach(level -> usedLevels.add(level.level()));
            oneRun = stats.levels().stream().mapToInt(LevelStats::runs).sum() == 1;
        }
        return (double) (clock.nanos() - start) / operations.count;
    }

    /** Each kind comes when its share is due, so that even a rare one has its exact share. */
    private final class Operations {
        private final Dataset.Client client;
        private final double[] shares;
        private final double[] due = new double[4];
        private long count;
        private long updates;

        Operations(Dataset.Client client, Mix mix) {
            this.client = client;
            shares = new double[] {mix.point(), mix.range(), mix.scan(), mix.update()};
        }

        void next() {
            int kind = 0;
            for (int each = 0; each < due.length; each++) {
                due[each] += shares[each];
                kind = due[each] > due[kind] ? each : kind;
            }
            due[kind]--;
            int key = keys[(int) (count++ % keys.length)];
            int size = dataset.size();
            switch (kind) {
                case 0 -> client.get(key);
                case 1 -> client.range(Math.min(key, size - Calibrator.RANGE_ENTRIES), Calibrator.RANGE_ENTRIES);
                case 2 ->
                    client.scan(key % (size - dataset.scanRows(size) + 1), dataset.scanRows(size), (int)
                            (dataset.columns() * Job.COLUMN_SHARE));
                default -> {
                    client.put(key);
                    updates++;
                }
            }
        }
    }
}
