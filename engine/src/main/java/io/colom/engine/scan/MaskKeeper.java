package io.colom.engine.scan;

import io.colom.codecs.kernel.Selection;
import io.colom.engine.base.BackgroundThreads;
import io.colom.engine.base.DebugLog;
import io.colom.engine.base.Health;
import io.colom.engine.base.StoreClock;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.Sequences;
import io.colom.records.ScanBatch;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Keeps a table's {@linkplain Mask masks} current as writes arrive after a long scan, so that the next query need not
 * find what they hide. It repeats the scan in the background, without filtering or decoding. Thread-safe.
 *
 * <p>That may be work for a query that never comes, and it makes writers link the memtable's nodes. So it takes a
 * fraction of one thread, and ends a minute or some number of writes after the scan.
 */
public final class MaskKeeper {
    /** A scan of fewer rows works its masks out in a few milliseconds. */
    private static final long MIN_SCANNED_ROWS = 1 << 16;

    private static final long MIN_WRITES = 1 << 10;
    private static final long MAX_WRITES = 1 << 17;
    private static final Duration LIFETIME = Duration.ofMinutes(1);
    private static final Duration POLL = Duration.ofMillis(25);
    private static final int RESTS_PER_PASS = 2;

    private final ReadPath reads;
    private final Sequences sequences;
    private final BackgroundThreads threads;
    private final Health health;
    private final Map<Integer, Watch> watches = new ConcurrentHashMap<>();
    private final AtomicBoolean polling = new AtomicBoolean();

    /** Held during a pass, which pins a version. */
    private final ReentrantLock passLock = new ReentrantLock();

    /** A table's latest long scan. */
    private static final class Watch {
        final ScanFootprint footprint;
        final long scannedAt;
        final long startNanos = System.nanoTime();

        /** The store's sequence number up to which the masks have been brought. */
        long keptUpTo;

        Watch(ScanFootprint footprint, long scannedAt) {
            this.footprint = footprint;
            this.scannedAt = scannedAt;
            keptUpTo = scannedAt;
        }
    }

    public MaskKeeper(ReadPath reads, Sequences sequences, BackgroundThreads threads, Health health) {
        this.reads = reads;
        this.sequences = sequences;
        this.threads = threads;
        this.health = health;
    }

    /** Opens a scan of a table's present rows, which is watched if it turns out to be long. Close it. */
    public TableScan scan(int keyspace) {
        long sequence = sequences.visible();
        TableScan scan = TableScan.open(reads, ReadPath.PRESENT, StoreClock.NOW, keyspace);
        scan.beforeClosing = () -> {
            ScanFootprint footprint = scan.footprint;
            if (footprint.rows() >= MIN_SCANNED_ROWS
                    && 2 * footprint.rows() >= scan.estimateRows(footprint.start(), footprint.end())) {
                watches.put(keyspace, new Watch(footprint, sequence));
                pollAfter(POLL);
            }
        };
        return scan;
    }

    private void pollAfter(Duration delay) {
        if (!watches.isEmpty() && !health.isClosed() && polling.compareAndSet(false, true)) {
            threads.runAfter(delay, () -> threads.runCompaction(this::poll));
        }
    }

    private void poll() {
        long start = System.nanoTime();
        try {
            catchUp();
        } finally {
            polling.set(false);
            pollAfter(POLL.plusNanos(RESTS_PER_PASS * (System.nanoTime() - start)));
        }
    }

    /** Brings up to date the masks of the watched tables that enough writes have passed, and drops old watches. */
    public void catchUp() {
        passLock.lock();
        try {
            watches.forEach((keyspace, watch) -> {
                if (health.isClosed() || !keep(keyspace, watch)) {
                    watches.remove(keyspace, watch);
                }
            });
        } finally {
            passLock.unlock();
        }
    }

    /** Gives whether the table is still worth watching. */
    private boolean keep(int keyspace, Watch watch) {
        long sequence = sequences.visible();
        if (sequence - watch.scannedAt > MAX_WRITES || System.nanoTime() - watch.startNanos > LIFETIME.toNanos()) {
            return false;
        } else if (sequence - watch.keptUpTo < MIN_WRITES) {
            return true;
        }
        try (TableScan scan = TableScan.open(reads, ReadPath.PRESENT, StoreClock.NOW, keyspace)) {
            if (scan.sequence > watch.keptUpTo) {
                selectLiveRows(scan, watch.footprint);
            }
            watch.keptUpTo = sequence;
            return true;
        } catch (RuntimeException e) {
            // The table is gone or damaged, and the next query will say so.
            DebugLog.note("cannot keep the masks of a table current", e);
            return false;
        }
    }

    /** Goes backwards, so that a query which begins meanwhile does other parts, and not the same ones again. */
    private void selectLiveRows(TableScan scan, ScanFootprint footprint) {
        PartReader reader = new PartReader(scan, scan.pin.layout(), footprint.fields(), false);
        Selection rows = new Selection();
        for (List<ScanPart> source :
                scan.sources(footprint.start(), footprint.end()).reversed()) {
            for (int i = source.size() - 1; i >= 0 && !health.isClosed(); i--) {
                reader.open(source.get(i));
                for (ScanBatch batch = reader.next(); batch != null; batch = reader.next()) {
                    batch.selectLive(rows);
                }
            }
        }
    }
}
