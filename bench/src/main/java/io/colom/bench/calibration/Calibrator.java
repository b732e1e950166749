package io.colom.bench.calibration;

import io.colom.Colom;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Options;
import io.colom.bench.CpuClock;
import io.colom.bench.Folders;
import io.colom.cost.Curve;
import io.colom.cost.DataCosts;
import io.colom.cost.FormatCosts;
import io.colom.cost.MemtableCosts;
import io.colom.cost.RowCosts;
import io.colom.cost.StoreTree;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Times whole stores that hold the start of a dataset, at several sizes, so that each figure includes what the API and
 * the read path add. The formats take turns, so that a slow spell of the machine falls on both.
 */
final class Calibrator {
    static final int RANGE_ENTRIES = 50;

    private static final int[] SIZE_DIVISORS = {32, 16, 8, 4, 1};
    private static final int MERGES = 3;
    /** The memtable is timed holding one entry in so many. */
    private static final int ENTRIES_PER_OVERWRITE = 32;
    /** Reads without the cache are timed with a budget that is this many times smaller than the data. */
    private static final int DATA_PER_SMALL_BUDGET = 16;

    private static final long LEAST_BUDGET_BYTES = 1L << 20;
    private static final long AMPLE_BUDGET_BYTES = 1L << 30;
    private static final long SMALL_MEMTABLE_BYTES = 4L << 20;

    private final CpuClock clock = new CpuClock();
    private final SplittableRandom random = new SplittableRandom(1);
    private final Dataset dataset;
    private final int entries;
    private final int spellMillis;
    private final Path dir;

    /** What has been measured of one format. */
    private static final class Side {
        final Format format;
        final List<Curve.Sample> lookups = new ArrayList<>();
        final List<Curve.Sample> merges = new ArrayList<>();

        Side(Format format) {
            this.format = format;
        }
    }

    Calibrator(Dataset dataset, int entries, int spellMillis, Path dir) {
        this.dataset = dataset;
        this.entries = entries;
        this.spellMillis = spellMillis;
        this.dir = dir;
    }

    DataCosts measure() throws IOException {
        Side rows = new Side(Format.SSTABLE);
        Side columns = new Side(Format.VEST);
        for (int divisor : SIZE_DIVISORS) {
            for (Side side : List.of(rows, columns)) {
                timeMerges(side, entries / divisor);
                timeLookups(side, entries / divisor);
            }
        }
        FormatCosts sstable = timeReads(rows);
        FormatCosts vest = timeReads(columns);
        Side quicker = vest.cached().stepNanos() < sstable.cached().stepNanos() ? columns : rows;
        // A difference is timed over the format whose own cost hides it least.
        MemtableCosts memtable = new MemtableCosts(
                putNanos(),
                memtableGetNanos(),
                addedByMemtable(quicker, this::rangeNanos),
                addedByMemtable(columns, this::scanNanosAmidWrites) * ENTRIES_PER_OVERWRITE);
        return new DataCosts(dataset.columns(), Math.max(1, dataset.entryBytes()), memtable, sstable, vest);
    }

    /** With six tiered levels, two loads lie at levels 5 and 6 until they are told to merge. */
    private static Colom open(Path folder, Side side, long budgetBytes) {
        return Colom.open(
                folder,
                Options.builder()
                        .formats(FormatPolicy.all(side.format))
                        .memoryBudget(budgetBytes)
                        .tieredLevels(6)
                        .queryThreads(1)
                        .build());
    }

    private Path merged(Side side) {
        return dir.resolve(side.format.name());
    }

    /** Merges the even entries with the odd ones, and leaves the result for the reads. */
    private void timeMerges(Side side, int size) throws IOException {
        Path halves = dir.resolve("halves");
        DoubleStream.Builder nanos = DoubleStream.builder();
        try (Colom db = open(halves, side, AMPLE_BUDGET_BYTES)) {
            Dataset.Client client = dataset.in(db);
            client.load(IntStream.range(0, size).filter(number -> number % 2 == 0));
            client.load(IntStream.range(0, size).filter(number -> number % 2 == 1));
            for (int merge = 0; merge < MERGES; merge++) {
                Folders.delete(merged(side));
                db.checkpoint(merged(side));
                try (Colom copy = open(merged(side), side, AMPLE_BUDGET_BYTES)) {
                    nanos.add((double) clock.time(copy::compact));
                }
            }
        }
        Folders.delete(halves);
        side.merges.add(new Curve.Sample(size, CpuClock.median(nanos.build())));
    }

    private void timeLookups(Side side, int size) {
        try (Colom db = open(merged(side), side, AMPLE_BUDGET_BYTES)) {
            side.lookups.add(new Curve.Sample(size, lookupNanos(warmed(db, size), size)));
        }
    }

    private double lookupNanos(Dataset.Client client, int size) {
        return clock.perCall(() -> client.get(random.nextInt(size)), spellMillis);
    }

    /** Every page is mapped and checked, and cached if there is room, before the clock starts. */
    private Dataset.Client warmed(Colom db, int size) {
        Dataset.Client client = dataset.in(db);
        client.range(0, size);
        return client;
    }

    private FormatCosts timeReads(Side side) {
        double cachedLookup = side.lookups.getLast().nanos();
        RowCosts cached;
        try (Colom db = open(merged(side), side, AMPLE_BUDGET_BYTES)) {
            cached = timeRows(warmed(db, entries), cachedLookup);
        }
        long budgetBytes =
                Math.max(LEAST_BUDGET_BYTES, (long) (entries * dataset.entryBytes() / DATA_PER_SMALL_BUDGET));
        try (Colom db = open(merged(side), side, budgetBytes)) {
            Dataset.Client client = warmed(db, entries);
            double lookup = lookupNanos(client, entries);
            return new FormatCosts(
                    Regression.lookups(side.lookups),
                    Regression.merges(side.merges),
                    Math.max(0, lookup - cachedLookup),
                    cached,
                    timeRows(client, lookup),
                    (double) db.stats().levels().getLast().bytes() / entries);
        }
    }

    private RowCosts timeRows(Dataset.Client client, double lookupNanos) {
        double stepNanos = Math.max(0, rangeNanos(client) - lookupNanos) / RANGE_ENTRIES;
        int columns = Math.max(1, dataset.columns());
        double ofOne = scanNanos(client, 1);
        double ofAll = columns > 1 ? Math.max(ofOne, scanNanos(client, columns)) : ofOne;
        // The line through both may start below zero. Then it is turned about the cost of all columns.
        double ofNone = Math.max(0, ofOne - (ofAll - ofOne) / Math.max(1, columns - 1));
        return new RowCosts(stepNanos, ofNone, ofAll - ofNone);
    }

    private double rangeNanos(Dataset.Client client) {
        return clock.perCall(() -> client.range(random.nextInt(entries - RANGE_ENTRIES), RANGE_ENTRIES), spellMillis);
    }

    /** For each row. */
    private double scanNanos(Dataset.Client client, int columns) {
        int rows = dataset.scanRows(entries);
        client.scan(0, entries, columns);
        return clock.perCall(() -> client.scan(random.nextInt(entries - rows + 1), rows, columns), spellMillis) / rows;
    }

    /** A write comes before each scan, or it would find the last one's work on the memtable in the cache. */
    private double scanNanosAmidWrites(Dataset.Client client) {
        int rows = dataset.scanRows(entries);
        Runnable writeAndScan = () -> {
            client.put(0);
            client.scan(random.nextInt(entries - rows + 1), rows, 1);
        };
        return clock.perCall(writeAndScan, spellMillis) / rows;
    }

    private double addedByMemtable(Side side, ToDoubleFunction<Dataset.Client> reads) throws IOException {
        Path copy = dir.resolve("copy");
        try (Colom db = open(merged(side), side, AMPLE_BUDGET_BYTES)) {
            db.checkpoint(copy);
        }
        try (Colom db = open(copy, side, AMPLE_BUDGET_BYTES)) {
            Dataset.Client client = warmed(db, entries);
            double without = reads.applyAsDouble(client);
            random.ints(entries / ENTRIES_PER_OVERWRITE, 0, entries).forEach(client::put);
            return Math.max(0, reads.applyAsDouble(client) - without);
        } finally {
            Folders.delete(copy);
        }
    }

    private double memtableGetNanos() throws IOException {
        Path folder = dir.resolve("gets");
        try (Colom db = Colom.open(folder)) {
            Dataset.Client client = dataset.in(db);
            IntStream.range(0, entries / ENTRIES_PER_OVERWRITE).forEach(client::put);
            return lookupNanos(client, entries / ENTRIES_PER_OVERWRITE);
        } finally {
            Folders.delete(folder);
        }
    }

    /** The writer's own time, once both logs have their size. Flushes and merges run on other threads. */
    private double putNanos() throws IOException {
        Path folder = dir.resolve("puts");
        int puts = Math.min(entries, 3 * (int) StoreTree.entriesIn(SMALL_MEMTABLE_BYTES, dataset.entryBytes()));
        Options options = Options.builder()
                .formats(FormatPolicy.all(Format.SSTABLE))
                .memtableBytes(SMALL_MEMTABLE_BYTES)
                .build();
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        try (Colom db = Colom.open(folder, options)) {
            Dataset.Client client = dataset.in(db);
            random.ints(puts, 0, entries).forEach(client::put);
            db.awaitMerges();
            long start = threads.getCurrentThreadCpuTime();
            random.ints(puts, 0, entries).forEach(client::put);
            return (double) (threads.getCurrentThreadCpuTime() - start) / puts;
        } finally {
            Folders.delete(folder);
        }
    }
}
