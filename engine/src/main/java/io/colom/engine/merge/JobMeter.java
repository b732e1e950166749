package io.colom.engine.merge;

import io.colom.compaction.Compaction;
import io.colom.compaction.Tree;
import io.colom.cost.LevelFormat;
import io.colom.cost.Part;
import io.colom.cost.TimedJob;
import io.colom.cost.TimedJob.Amount;
import io.colom.engine.base.Formats;
import io.colom.engine.base.Stopwatch;
import io.colom.engine.base.StoreSettings;
import io.colom.memtable.Memtable;
import io.colom.records.Keys;
import io.colom.run.EntryCursor;
import io.colom.run.RunFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Measures flushes and compactions until the cost model takes the figures. Thread-safe. A job's time is the processor
 * time of its slices, so stalls, syncs, rate limits and other threads add nothing to it.
 */
final class JobMeter {
    /** A job that writes fewer entries spends its time on its files, and says little of their format. */
    private static final int LEAST_ENTRIES = 64;

    private static final int SAMPLED_ENTRIES = 256;
    /** A memtable's count of writes is taken for a keyspace's if that has this share of its keys. */
    private static final double MOST_KEYS = 0.9;

    private final StoreSettings settings;
    private final FormatAssignments assignments;
    private final Queue<Report> reports = new ConcurrentLinkedQueue<>();

    /** The last sequence number of the memtable that was flushed before, or zero. Flushes come one at a time. */
    private volatile long flushedSequence;

    /** One job's figures. Only a flush has those of its entries. */
    record Report(int keyspace, TimedJob job, @Nullable Flushed flushed) {}

    /**
     * What a flush found in the memtable.
     *
     * @param entryBytes the mean of a sample, of which {@code separatedBytes} went to value files
     * @param updates how many writes left its entries, or zero if that is not known
     */
    record Flushed(double entryBytes, double separatedBytes, double updates) {}

    JobMeter(StoreSettings settings, FormatAssignments assignments) {
        this.settings = settings;
        this.assignments = assignments;
    }

    /** Starts on a job. Keyspaces are timed once they have been used enough for their formats to be chosen. */
    Timer start(int keyspace) {
        return new Timer(
                keyspace,
                assignments.learned(keyspace).formats().isEmpty()
                        ? null
                        : settings.tuning().stopwatch());
    }

    /** Notes that all keyspaces of a memtable have been flushed. */
    void flushed(Memtable memtable) {
        flushedSequence = memtable.lastSequence();
    }

    /** Takes the reports of each keyspace, by id, oldest first. */
    Map<Integer, List<Report>> takeAll() {
        Map<Integer, List<Report>> taken = new TreeMap<>();
        for (Report report = reports.poll(); report != null; report = reports.poll()) {
            taken.computeIfAbsent(report.keyspace, _ -> new ArrayList<>()).add(report);
        }
        return taken;
    }

    /** Times one keyspace's job, on all the threads that share it. */
    final class Timer {
        private final int keyspace;
        private final @Nullable Stopwatch stopwatch;
        private final AtomicLong nanos = new AtomicLong();
        private volatile boolean missedSlice;

        private Timer(int keyspace, @Nullable Stopwatch stopwatch) {
            this.keyspace = keyspace;
            this.stopwatch = stopwatch;
        }

        SharedWork.Task timing(SharedWork.Task task) {
            Stopwatch clock = stopwatch;
            return clock == null
                    ? task
                    : (slice, failed) -> {
                        long start = clock.processorNanos();
                        task.write(slice, failed);
                        nanos.addAndGet(clock.processorNanos() - start);
                        if (start == Stopwatch.UNKNOWN) {
                            missedSlice = true;
                        }
                    };
        }

        /** Reports a flush, unless it came early: only those of like size can be compared. */
        void flushed(Memtable memtable, List<RunFile> output) {
            if (stopwatch == null
                    || memtable.sizeBytes() < settings.shape().memtableBytes() / 2
                    || !tryToReport(stopwatch, List.of(), output, sample(memtable, output))) {
                assignments.trials.missedFlush(keyspace);
            }
        }

        void compacted(Compaction compaction, List<RunFile> output) {
            if (stopwatch != null) {
                var _ = tryToReport(stopwatch, compaction.files(), output, null);
            }
        }

        private boolean tryToReport(
                Stopwatch clock, List<RunFile> input, List<RunFile> output, @Nullable Flushed flushed) {
            for (LevelFormat format : LevelFormat.values()) {
                Amount written = amount(output, format);
                if (written.entries() >= LEAST_ENTRIES && !missedSlice) {
                    boolean warm = clock.isWarm(Part.MERGES, format, (long) written.entries());
                    TimedJob job = new TimedJob(
                            format,
                            written,
                            amount(input, LevelFormat.SSTABLE),
                            amount(input, LevelFormat.VEST),
                            warm ? nanos.doubleValue() : 0);
                    reports.add(new Report(keyspace, job, flushed));
                    return true;
                }
            }
            return false;
        }

        private Flushed sample(Memtable memtable, List<RunFile> output) {
            List<RunFile> run =
                    output.stream().filter(file -> !file.holdsValues()).toList();
            int largeBytes = run.size() < output.size() ? settings.largeValueBytes() : Integer.MAX_VALUE;
            double entries = 0;
            double bytes = 0;
            double separatedBytes = 0;
            EntryCursor cursor = memtable.cursor(keyspace);
            for (boolean more = cursor.seek(Keys.START); more && entries < SAMPLED_ENTRIES; more = cursor.nextKey()) {
                int length = cursor.valueLength();
                entries++;
                bytes += cursor.entry.keyLength + (double) length;
                separatedBytes += length >= largeBytes ? length : 0;
            }
            boolean counted = flushedSequence > 0 && Tree.entries(run) >= MOST_KEYS * memtable.keyCount();
            double writesPerKey =
                    (double) (memtable.lastSequence() - flushedSequence) / Math.max(1, memtable.keyCount());
            return new Flushed(
                    Math.max(1, bytes / Math.max(1, entries)),
                    separatedBytes / Math.max(1, entries),
                    counted ? writesPerKey * Tree.entries(run) : 0);
        }
    }

    private static Amount amount(List<RunFile> files, LevelFormat format) {
        List<RunFile> own = files.stream()
                .filter(file -> file.format().equals(Formats.named(format.name())))
                .toList();
        return new Amount((double) Tree.entries(own), (double) Tree.sizeBytes(own));
    }
}
