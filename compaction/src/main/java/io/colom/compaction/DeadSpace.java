package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.Aging;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import io.colom.run.FileCursor;
import io.colom.run.Fragment;
import io.colom.run.Lifespan;
import io.colom.run.Run;
import io.colom.run.RunFile;
import io.colom.run.Summary;
import java.util.IntSummaryStatistics;
import java.util.List;

/** Estimates how much of a tree a full compaction would free. */
public final class DeadSpace {
    private static final int SAMPLED_BLOCKS = 16;
    private static final int SAMPLED_KEYS = 128;

    private DeadSpace() {}

    /**
     * The bytes of tombstones, of older versions, and of entries that newer runs hide. Overlapping runs need not share
     * any key, so it looks up a sample of each run's keys in the newer ones.
     */
    public static long hiddenBytes(Tree tree) {
        double bytes = 0;
        for (int rank = 0; rank < tree.runCount(); rank++) {
            double dead = 0;
            for (RunFile file : tree.run(rank).files()) {
                Summary summary = file.summary();
                double entries = Math.max(1, summary.entries());
                dead += file.sizeBytes() * Math.min(1, (summary.tombstones() + summary.olderVersions()) / entries);
            }
            bytes += dead + (rank == 0 ? 0 : (tree.run(rank).sizeBytes() - dead) * hiddenShare(tree, rank));
        }
        return (long) bytes;
    }

    /** The bytes that a full compaction would free in the value files, besides those that are garbage already. */
    public static long hiddenValueBytes(Tree tree) {
        return HiddenValues.in(tree, Long.MAX_VALUE).bytes();
    }

    private static double hiddenShare(Tree tree, int rank) {
        List<RunFile> files = tree.run(rank).files();
        long sampledEntries = Tree.entries(files)
                * BlockSamples.count(files, SAMPLED_BLOCKS)
                / Math.max(1, BlockSamples.blocksOf(files));
        long stride = Math.max(1, sampledEntries / SAMPLED_KEYS);
        FileCursor cursor = new FileCursor(new Entry());
        FileCursor lookup = new FileCursor(new Entry());
        IntSummaryStatistics hidden = new IntSummaryStatistics();
        long[] steps = {0};
        BlockSamples.forEach(files, SAMPLED_BLOCKS, (file, block) -> {
            cursor.open(file);
            for (boolean found = cursor.firstOf(block); found && cursor.block() == block; found = cursor.nextKey()) {
                if (steps[0]++ % stride == 0 && cursor.entry().kind().hasValue()) {
                    hidden.accept(isHidden(tree, rank, cursor.entry().copyKey(), Long.MAX_VALUE, lookup) ? 1 : 0);
                }
            }
        });
        return hidden.getAverage();
    }

    /** Whether a run that is newer than the one at {@code rank} hides a key from a snapshot. */
    static boolean isHidden(Tree tree, int rank, byte[] key, long snapshot, FileCursor lookup) {
        for (int newer = 0; newer < rank; newer++) {
            Run run = tree.run(newer);
            RunFile file = run.fileHolding(key);
            if (!run.deletesNothing() && run.fragmentAt(key, snapshot).sequence != Fragment.NOT_DELETED) {
                return true;
            } else if (file != null && file.mayContain(Keys.hash(key, 0, key.length))) {
                lookup.open(file);
                if (lookup.find(key)
                        && lookup.entry().kind() != EntryKind.MERGE
                        && lookup.entry().sequence <= snapshot) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The bytes of entries that have expired, by the earliest, median and latest time that each file records. */
    public static long expiredBytes(Tree tree, Aging aging, long nowMillis) {
        long cutoff = aging.cutoff(nowMillis);
        double bytes = 0;
        for (RunFile file : tree.files()) {
            Lifespan times = aging.lifespanOf(file.summary());
            double share = cutoff >= times.median() ? 0.75 : 0.25;
            if (cutoff >= times.earliest()) {
                bytes += (cutoff >= times.latest() ? 1 : share)
                        * file.bytesWithValues()
                        * times.mortal()
                        / Math.max(1, file.summary().entries());
            }
        }
        return (long) bytes;
    }
}
