package io.colom.bench.calibration;

import com.google.common.io.Closer;
import io.colom.Colom;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Options;
import io.colom.bench.CpuClock;
import io.colom.bench.Folders;
import io.colom.bench.calibration.Turns.Timing;
import io.colom.cost.Curve;
import io.colom.cost.DataCosts;
import io.colom.cost.FormatCosts;
import io.colom.cost.MemtableCosts;
import io.colom.cost.RowCosts;
import io.colom.cost.StoreTree;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Times whole stores that hold the start of a dataset, at several sizes, so that each figure includes what the API and
 * the read path add. The model lives on differences between figures, so all of them are measured in {@link Turns}.
 */
final class Calibrator {
    static final int RANGE_ENTRIES = 50;

    private static final int[] SIZE_DIVISORS = {32, 16, 8, 4, 1};
    private static final int MERGE_ROUNDS = 5;
    private static final int READ_WARM_UPS = 4;
    private static final int READ_ROUNDS = 7;
    /** The memtable is timed holding one entry in so many. */
    private static final int ENTRIES_PER_OVERWRITE = 32;
    /** Reads without the cache are timed with a budget that is this many times smaller than the data. */
    private static final int DATA_PER_SMALL_BUDGET = 16;

    private static final double MEMTABLES_OF_PUTS = 2.5;
    /** Masks are timed at this one of the sizes. */
    private static final int MASKED_DIVISOR = 8;

    private static final long LEAST_BUDGET_BYTES = 1L << 20;
    private static final long AMPLE_BUDGET_BYTES = 1L << 30;
    private static final long SMALL_MEMTABLE_BYTES = 4L << 20;

    private final CpuClock clock = new CpuClock();
    private final SplittableRandom random = new SplittableRandom(1);
    private final Turns reads = new Turns();
    private final Closer stores = Closer.create();
    private final Dataset dataset;
    private final int entries;
    private final CalibrationTrial trial;
    private final Path dir;
    private int copies;

    /** The timings of one run, whose lookup is also part of each range. */
    private record Reads(Timing lookup, Timing range, Timing oneColumn, Timing allColumns) {}

    /** A timing at each size, the largest last. */
    private record Series(List<Integer> sizes, List<Timing> timings) {
        List<Curve.Sample> samples() {
            return IntStream.range(0, sizes.size())
                    .mapToObj(i -> new Curve.Sample(sizes.get(i), timings.get(i).median()))
                    .toList();
        }
    }

    Calibrator(Dataset dataset, CalibrationTrial trial, Path dir) {
        this.dataset = dataset;
        this.trial = trial;
        this.dir = dir;
        entries = dataset.size();
    }

    DataCosts measure() throws IOException {
        Turns writes = new Turns();
        Series rowMerges = bySize(size -> writes.add("merges of " + size, merge(Format.SSTABLE, size)));
        Series columnMerges = bySize(size -> writes.add("merges of " + size, merge(Format.VEST, size)));
        try (stores) {
            Timing put = writes.add("puts", puts());
            writes.run(1, MERGE_ROUNDS);

            Side rows = new Side(Format.SSTABLE, rowMerges);
            Side columns = new Side(Format.VEST, columnMerges);
            Dataset.Client unflushed = dataset.in(keep(Colom.open(dir.resolve("gets"))));
            IntStream.range(0, entries / ENTRIES_PER_OVERWRITE).forEach(unflushed::put);
            Timing get = lookups(unflushed, entries / ENTRIES_PER_OVERWRITE);
            // Without a write before it, a scan would find the last one's work on the memtable in the cache.
            Timing scanAmidWrites = scans(columns.overwritten, 1, () -> columns.overwritten.put(0));
            reads.run(READ_WARM_UPS, READ_ROUNDS);

            // A difference is taken over the format whose own cost hides it least.
            Side quicker = columns.cached.range.median() < rows.cached.range.median() ? columns : rows;
            FormatCosts sstable = rows.costs();
            MemtableCosts memtable = new MemtableCosts(
                    Math.max(0, put.median() - sstable.merge().mergeNanosPerEntry(flushedEntries())),
                    get.median(),
                    added(quicker.rangeAmidWrites, quicker.cached.range),
                    added(scanAmidWrites, columns.cached.oneColumn) * ENTRIES_PER_OVERWRITE);
            return new DataCosts(
                    dataset.columns(), Math.max(1, dataset.entryBytes()), memtable, sstable, columns.costs());
        }
    }

    /** The reads of one format, on the stores that its merges have left. */
    private final class Side {
        private final Series merges;
        private final Series lookups;
        private final Reads cached;
        private final Reads uncached;
        private final Dataset.Client overwritten;
        private final Timing rangeAmidWrites;
        private final Timing scanOfHalves;
        private final Timing scanOfWhole;
        private final double storedBytes;

        Side(Format format, Series merges) {
            this.merges = merges;
            Colom whole = copy(format, entries, AMPLE_BUDGET_BYTES);
            storedBytes = (double) whole.stats().levels().getLast().bytes() / entries;
            cached = reads(warmed(whole, entries));
            lookups = bySize(size -> size == entries
                    ? cached.lookup
                    : lookups(warmed(copy(format, size, AMPLE_BUDGET_BYTES), size), size));
            long smallBudget =
                    Math.max(LEAST_BUDGET_BYTES, (long) (entries * dataset.entryBytes() / DATA_PER_SMALL_BUDGET));
            uncached = reads(warmed(copy(format, entries, smallBudget), entries));
            overwritten = warmed(copy(format, entries, AMPLE_BUDGET_BYTES), entries);
            random.ints(entries / ENTRIES_PER_OVERWRITE, 0, entries).forEach(overwritten::put);
            rangeAmidWrites = ranges(overwritten);
            int masked = entries / MASKED_DIVISOR;
            scanOfHalves = firstScans(halves(format, masked), format, masked);
            scanOfWhole = firstScans(merged(format, masked), format, masked);
        }

        FormatCosts costs() {
            return new FormatCosts(
                    Regression.lookups(lookups.samples()),
                    Regression.merges(merges.samples()),
                    added(uncached.lookup, cached.lookup),
                    rowCosts(cached),
                    rowCosts(uncached),
                    // Half the rows are newer than the others. A keyspace is scanned by a cursor, without masks.
                    dataset.columns() > 0 ? 2 * added(scanOfHalves, scanOfWhole) : 0,
                    storedBytes);
        }
    }

    private Series bySize(IntFunction<Timing> timing) {
        List<Integer> sizes = IntStream.of(SIZE_DIVISORS)
                .mapToObj(divisor -> entries / divisor)
                .toList();
        return new Series(sizes, sizes.stream().map(timing::apply).toList());
    }

    private static double added(Timing with, Timing without) {
        return Math.max(0, with.median() - without.median());
    }

    private RowCosts rowCosts(Reads timed) {
        double ofOne = timed.oneColumn.median();
        double ofAll = Math.max(ofOne, timed.allColumns.median());
        // The line through both may start below zero. Then it is turned about the cost of all columns.
        double ofNone = Math.max(0, ofOne - (ofAll - ofOne) / Math.max(1, dataset.columns() - 1));
        return new RowCosts(added(timed.range, timed.lookup) / RANGE_ENTRIES, ofNone, ofAll - ofNone);
    }

    /** With six tiered levels, two loads lie at levels 5 and 6 until they are told to merge. */
    private static Options.Builder options(Format format) {
        return Options.builder()
                .formats(FormatPolicy.all(format))
                .tieredLevels(6)
                .queryThreads(1);
    }

    /** The size of blocks and files follows from these options, and changes what both merges and reads cost. */
    private Colom open(Path folder, Format format) {
        return Colom.open(
                folder,
                options(format)
                        .memoryBudget(trial.budgetBytes())
                        .memtableBytes(trial.memtableBytes())
                        .build());
    }

    private Colom keep(Colom db) {
        stores.register(db::close);
        return db;
    }

    private Path halves(Format format, int size) {
        return dir.resolve("halves" + format.name() + size);
    }

    private Path merged(Format format, int size) {
        return dir.resolve(format.name() + size);
    }

    private Colom copy(Format format, int size, long budgetBytes) {
        Path folder = dir.resolve("copy" + copies++);
        try (Colom db = open(merged(format, size), format)) {
            db.checkpoint(folder);
        }
        return keep(Colom.open(folder, options(format).memoryBudget(budgetBytes).build()));
    }

    /** Merges the even entries with the odd ones, and leaves the result for the reads. */
    private Turns.Measurement merge(Format format, int size) {
        try (Colom db = open(halves(format, size), format)) {
            Dataset.Client client = dataset.in(db);
            client.load(IntStream.range(0, size).filter(number -> number % 2 == 0));
            client.load(IntStream.range(0, size).filter(number -> number % 2 == 1));
        }
        return () -> {
            Folders.delete(merged(format, size));
            try (Colom db = open(halves(format, size), format)) {
                db.checkpoint(merged(format, size));
            }
            PageCache.warm(dir, size * dataset.entryBytes());
            try (Colom copy = open(merged(format, size), format)) {
                return (double) clock.time(copy::compact);
            }
        };
    }

    /** For each put, with its flush. They make too few runs to set off a merge. */
    private Turns.Measurement puts() {
        int puts = (int) Math.min(entries, MEMTABLES_OF_PUTS * flushedEntries());
        Options options = Options.builder()
                .formats(FormatPolicy.all(Format.SSTABLE))
                .memtableBytes(SMALL_MEMTABLE_BYTES)
                .build();
        Colom db = keep(Colom.open(dir.resolve("puts"), options));
        Dataset.Client client = dataset.in(db);
        Runnable putAndFlush = () -> {
            random.ints(puts, 0, entries).forEach(client::put);
            db.flush();
        };
        return () -> {
            db.compact();
            PageCache.warm(dir, 2 * puts * dataset.entryBytes());
            return (double) clock.time(putAndFlush) / puts;
        };
    }

    private double flushedEntries() {
        return Math.min(entries, StoreTree.entriesIn(SMALL_MEMTABLE_BYTES, dataset.entryBytes()));
    }

    /** For each row, in a store that has just been opened and so has no masks. */
    private Timing firstScans(Path folder, Format format, int size) {
        return reads.add("first scans", () -> {
            try (Colom db = open(folder, format)) {
                Dataset.Client client = dataset.in(db);
                return (double) clock.time(() -> client.scan(0, size, 1)) / size;
            }
        });
    }

    /** Every page is mapped and checked, and cached if there is room, before the clock starts. */
    private Dataset.Client warmed(Colom db, int size) {
        Dataset.Client client = dataset.in(db);
        client.range(0, size);
        return client;
    }

    private Reads reads(Dataset.Client client) {
        Timing oneColumn = scans(client, 1, () -> {});
        return new Reads(
                lookups(client, entries),
                ranges(client),
                oneColumn,
                dataset.columns() > 1 ? scans(client, dataset.columns(), () -> {}) : oneColumn);
    }

    private Timing lookups(Dataset.Client client, int size) {
        return reads.add(
                "lookups in " + size, () -> clock.spell(() -> client.get(random.nextInt(size)), trial.spellMillis()));
    }

    private Timing ranges(Dataset.Client client) {
        Runnable range = () -> client.range(random.nextInt(entries - RANGE_ENTRIES), RANGE_ENTRIES);
        return reads.add("ranges", () -> clock.spell(range, trial.spellMillis()));
    }

    /** For each row. */
    private Timing scans(Dataset.Client client, int columns, Runnable before) {
        int rows = dataset.scanRows(entries);
        client.scan(0, entries, columns);
        Runnable scan = () -> {
            before.run();
            client.scan(random.nextInt(entries - rows + 1), rows, columns);
        };
        return reads.add("scans of " + columns, () -> clock.spell(scan, trial.spellMillis()) / rows);
    }
}
