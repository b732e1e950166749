package io.colom.engine;

import io.colom.compaction.Tree;
import io.colom.memtable.Memtable;
import io.colom.run.Entry;
import io.colom.run.FileCursor;
import io.colom.run.Keys;
import io.colom.run.RangeDeletions;
import io.colom.run.Run;
import io.colom.run.RunFile;
import org.jspecify.annotations.Nullable;

/** Looks up one key, newest source first. For one thread at a time; it allocates only the value that it returns. */
final class PointReader {
    /** After so many, the oldest run's filter is not asked: it would only add a cache miss to each hit. */
    private static final int TRUSTED_STREAK = 16;

    private final Entry entry = new Entry();
    private final FileCursor cursor = new FileCursor(entry);
    private final ReadDebt runDebt;
    private final ReadDebt memtableDebt;
    private byte @Nullable [] value;

    /** How many searches of an oldest run, in a row, have found their key. */
    private int hitsInOldestRun;

    private int untilSample = Meter.SAMPLE;

    PointReader(ReadDebt runDebt, ReadDebt memtableDebt) {
        this.runDebt = runDebt;
        this.memtableDebt = memtableDebt;
    }

    /** True at one call in {@link Meter#SAMPLE}. */
    boolean isSampled() {
        untilSample = (untilSample == 0 ? Meter.SAMPLE : untilSample) - 1;
        return untilSample == 0;
    }

    byte @Nullable [] get(Version version, long snapshot, int keyspace, byte[] key) {
        value = null;
        long hash = Keys.hash(key, 0, key.length);
        Memtable flushing = version.flushing;
        if (!settles(version.active, snapshot, keyspace, key, hash)
                && (flushing == null || !settles(flushing, snapshot, keyspace, key, hash))) {
            searchRuns(version.tree(keyspace), snapshot, keyspace, key, hash);
        }
        byte[] found = value;
        value = null;
        return found;
    }

    private void searchRuns(Tree tree, long snapshot, int keyspace, byte[] key, long hash) {
        long lostNanos = -ReadDebt.PROBE_NANOS;
        for (int rank = 0; rank < tree.runCount(); rank++) {
            Run run = tree.run(rank);
            int index = run.fileIndexFor(key);
            if (index < run.fileCount() && Keys.compare(key, run.file(index).start()) >= 0) {
                lostNanos += ReadDebt.PROBE_NANOS
                        + ReadDebt.searchNanos(run.file(index).deletions());
                if (settles(run.file(index), rank == tree.runCount() - 1, snapshot, key, hash)) {
                    break;
                }
            }
        }
        runDebt.add(lostNanos, keyspace, key);
    }

    // A source settles the key if it has a visible version or a visible range deletion: all after it are older.
    private boolean settles(Memtable memtable, long snapshot, int keyspace, byte[] key, long hash) {
        RangeDeletions deletions = memtable.deletions(keyspace);
        long deletedAt = deletions.newestAt(key, snapshot);
        memtableDebt.add(ReadDebt.searchNanos(deletions), keyspace, key);
        int version = memtable.find(keyspace, key, hash, snapshot);
        if (version == Memtable.NO_VERSION) {
            return deletedAt > 0;
        }
        if (Visibility.isLive(memtable.kind(version), memtable.sequence(version), deletedAt)) {
            byte[] found = new byte[memtable.valueLength(version)];
            memtable.copyValue(version, found, 0);
            value = found;
        }
        return true;
    }

    private boolean settles(RunFile file, boolean oldest, long snapshot, byte[] key, long hash) {
        long deletedAt = file.deletions().newestAt(key, snapshot);
        boolean trusted = oldest && hitsInOldestRun == TRUSTED_STREAK;
        boolean found = (trusted || file.mayContain(hash)) && findVisible(file, snapshot, key);
        if (oldest) {
            hitsInOldestRun = found ? Math.min(TRUSTED_STREAK, hitsInOldestRun + 1) : 0;
        }
        if (!found) {
            return deletedAt > 0;
        }
        if (Visibility.isLive(entry.kind(), entry.sequence, deletedAt)) {
            value = cursor.value();
        }
        return true;
    }

    private boolean findVisible(RunFile file, long snapshot, byte[] key) {
        cursor.open(file);
        boolean found = cursor.find(key);
        while (found && entry.sequence > snapshot) {
            found = cursor.olderVersion();
        }
        return found;
    }
}
