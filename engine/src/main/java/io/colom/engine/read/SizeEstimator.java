package io.colom.engine.read;

import io.colom.codecs.kernel.Selection;
import io.colom.compaction.Tree;
import io.colom.engine.state.Version;
import io.colom.memtable.Memtable;
import io.colom.records.Keys;
import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.EntryKind;
import io.colom.run.FileCursor;
import io.colom.run.RunFile;
import io.colom.run.Summary;

/** Estimates what a range of a keyspace holds, from the first of its keys in each source and from the indexes. */
public final class SizeEstimator {
    /** Up to this many keys of a source are counted one by one. That is more than a block holds. */
    private static final int COUNTED = 2 * Selection.MAX_ROWS;

    private static final int LOG2_SAMPLE_SPACING = 7;

    private double entries;
    private double bytes;

    /** A number of keys, and the bytes that they take in memtables and on disk. */
    public record Size(long entries, long bytes) {}

    private SizeEstimator() {}

    static Size estimate(Version version, int keyspace, byte[] start, byte[] end) {
        SizeEstimator sum = new SizeEstimator();
        version.memtables().forEach(memtable -> sum.add(memtable, keyspace, start, end));
        version.tree(keyspace).overlapping(0, Tree.LAST_LEVEL, start, end).forEach(file -> sum.add(file, start, end));
        return new Size(Math.max(0, Math.round(sum.entries)), Math.round(sum.bytes));
    }

    /** Adds a memtable's keys in the range. A tombstone is taken to cancel one put, in the memtable or beneath it. */
    private void add(Memtable memtable, int keyspace, byte[] start, byte[] end) {
        EntryCursor cursor = memtable.cursor(keyspace);
        int seen = 0;
        long live = 0;
        long seenBytes = 0;
        boolean found = cursor.seek(start);
        for (; found && seen < COUNTED && cursor.entry.compareKey(end) < 0; found = cursor.nextKey()) {
            seen++;
            if (cursor.entry.kind() != EntryKind.DELETE) {
                live++;
            } else if (!cursor.olderVersion()) {
                live--;
            }
            seenBytes += cursor.entry.keyLength + cursor.valueLength();
        }
        double scale = 1;
        if (seen == COUNTED) {
            long sampled = memtable.sampleKeys(keyspace, LOG2_SAMPLE_SPACING).stream()
                    .filter(key -> Keys.compare(key, start) >= 0 && Keys.compare(key, end) < 0)
                    .count();
            scale = Math.max(1, (double) (sampled << LOG2_SAMPLE_SPACING) / seen);
        }
        entries += live * scale;
        bytes += seenBytes * scale;
    }

    private void add(RunFile file, byte[] start, byte[] end) {
        Summary summary = file.summary();
        if (summary.entries() > 0) {
            double share = shareOf(file, start, end);
            entries += share * (summary.entries() - summary.olderVersions() - 2 * summary.tombstones());
            bytes += share * file.bytesWithValues();
        }
    }

    private static double shareOf(RunFile file, byte[] start, byte[] end) {
        if (Keys.compare(start, file.start()) <= 0 && Keys.compare(file.end(), end) <= 0) {
            return 1;
        }
        FileCursor cursor = new FileCursor(new Entry());
        cursor.open(file);
        int seen = 0;
        for (boolean found = cursor.seek(start); found && cursor.entry().compareKey(end) < 0; found = cursor.next()) {
            if (++seen == COUNTED) {
                return (double) file.bytesBetween(start, end) / file.summary().blockBytes();
            }
        }
        return (double) seen / file.summary().entries();
    }
}
