package io.colom.bench.calibration;

import io.colom.Colom;
import io.colom.LevelStats;
import io.colom.Stats;
import io.colom.bench.CpuClock;
import io.colom.cost.Mix;
import io.colom.cost.StoreTree;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import site.ycsb.generator.ScrambledZipfianGenerator;

/**
 * Puts stores through a workload, the same operations each time. A pass with updates goes from one run until merges
 * have made one run again, so that it bears its due share of the rare, large merges.
 *
 * <p>A machine's speed drifts by more than assignments differ. So the stores take short steps in turns, in a new order
 * each time, and a slow spell falls on all alike.
 */
final class Passes {
    /** A step ends by waiting for merges, which keeps the tree's shape from depending on how threads are run. */
    private static final int STEPS_PER_FLUSH = 8;

    private static final int MAX_FLUSHES = 32;
    /** A pass without updates fills the cache for so many steps, and is then timed for twice as many. */
    private static final int WARM_UP_STEPS = 8;

    private static final int KEY_DRAWS = 1 << 21;

    /** The levels at which any pass has seen data. */
    final SortedSet<Integer> usedLevels = new TreeSet<>(Set.of(StoreTree.LEVELS - 1));

    private final CpuClock clock = new CpuClock();
    private final SplittableRandom order = new SplittableRandom(1);
    private final Dataset dataset;
    private final int updatesPerStep;
    private final int readMillis;
    private final double spaceWeight;
    private final int[] keys;
    private final Path dir;

    Passes(Dataset dataset, boolean zipfian, Validation settings, Path dir) {
        this.dir = dir;
        this.dataset = dataset;
        readMillis = settings.readMillis();
        spaceWeight = settings.spaceWeight();
        double memtableEntries = StoreTree.entriesIn(settings.memtableBytes(), dataset.entryBytes());
        updatesPerStep = (int) Math.ceil(memtableEntries / STEPS_PER_FLUSH);
        ScrambledZipfianGenerator popular = new ScrambledZipfianGenerator(dataset.size());
        SplittableRandom even = new SplittableRandom(1);
        keys = IntStream.generate(() -> zipfian ? popular.nextValue().intValue() : even.nextInt(dataset.size()))
                .limit(Math.min(KEY_DRAWS, 8L * dataset.size()))
                .toArray();
    }

    /** Makes a pass on each store, and returns for each the cost of the average operation, in nanoseconds. */
    List<Double> run(List<Colom> stores, Mix mix) throws IOException {
        List<Pass> passes = stores.stream().map(db -> new Pass(db, mix)).toList();
        List<Pass> going = new ArrayList<>(passes);
        for (int step = 0; !going.isEmpty(); step++) {
            prepare(step, mix);
            Collections.shuffle(going, order);
            going.forEach(Pass::step);
            going.removeIf(Pass::isOver);
        }
        return passes.stream()
                .map(pass -> (double) pass.nanos / pass.timedOperations
                        + spaceWeight * pass.sumOfBytes / pass.steps / dataset.size())
                .toList();
    }

    /** Readies memory for the files of the next flush, if a step begins one. */
    void prepare(int step, Mix mix) throws IOException {
        if (mix.update() > 0 && step % STEPS_PER_FLUSH == 0) {
            PageCache.warm(dir, 2 * dataset.size() * dataset.entryBytes());
        }
    }

    Pass begin(Colom db, Mix mix) {
        return new Pass(db, mix);
    }

    /** One store's way through the workload. It may be taken on past its end. */
    final class Pass {
        private final Colom db;
        private final Dataset.Client client;
        private final Mix mix;
        private final double[] shares;
        private final double[] due = new double[4];
        private long operations;
        private long updates;
        private int steps;
        private long flushedBytes;
        private int flushes;
        private boolean oneRun;
        private long nanos;
        private long timedOperations;
        private long spentNanos;
        private double sumOfBytes;
        private boolean wasOver;

        private Pass(Colom db, Mix mix) {
            this.db = db;
            this.mix = mix;
            client = dataset.in(db);
            shares = new double[] {mix.point(), mix.range(), mix.scan(), mix.update()};
            flushedBytes = db.stats().flushedBytes();
        }

        /** The processor time of all its steps. */
        long spentNanos() {
            return spentNanos;
        }

        /** Whether it has come to its end, and so has taken updates through all the levels that they use. */
        boolean hasSeenEveryLevel() {
            return wasOver;
        }

        /** No other store may be at work meanwhile, since the time of all threads is charged to this one. */
        void step() {
            long before = operations;
            long spent = clock.time(this::workAndMerge);
            spentNanos += spent;
            if (steps++ >= WARM_UP_STEPS || mix.update() > 0) {
                nanos += spent;
                timedOperations += operations - before;
            }
            Stats stats = db.stats();
            flushes += stats.flushedBytes() > flushedBytes ? 1 : 0;
            flushedBytes = stats.flushedBytes();
            stats.levels().stream().filter(level -> level.files() > 0).forEach(level -> usedLevels.add(level.level()));
            oneRun = stats.levels().stream().mapToInt(LevelStats::runs).sum() == 1;
            sumOfBytes += stats.levels().stream().mapToDouble(LevelStats::bytes).sum();
            wasOver |= isOver();
        }

        private boolean isOver() {
            return mix.update() > 0 ? (flushes > 0 && oneRun) || flushes >= MAX_FLUSHES : steps >= 3 * WARM_UP_STEPS;
        }

        private void workAndMerge() {
            if (mix.update() > 0) {
                for (long until = updates + updatesPerStep; updates < until; ) {
                    next();
                }
            } else {
                var _ = CpuClock.repeat(this::next, readMillis);
            }
            db.awaitMerges();
        }

        /** Each kind comes when its share is due, so that even a rare one has its exact share. */
        private void next() {
            int kind = 0;
            for (int each = 0; each < due.length; each++) {
                due[each] += shares[each];
                kind = due[each] > due[kind] ? each : kind;
            }
            due[kind]--;
            int key = keys[(int) (operations++ % keys.length)];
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
