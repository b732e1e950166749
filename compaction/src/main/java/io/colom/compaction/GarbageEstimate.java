package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.DeletedRanges;
import io.colom.run.FileDeletions;
import io.colom.run.Fragment;
import io.colom.run.Run;
import io.colom.run.RunFile;
import java.util.List;

/**
 * Estimates how much space a file's tombstones and range tombstones would free if they were compacted with all that
 * they overlap.
 */
final class GarbageEstimate {
    private static final int SAMPLED_RANGES = 64;
    private static final long ALWAYS_ENOUGH_BYTES = 256 << 10;

    /** A compaction is worth it if it frees one byte for every so many that it rewrites. */
    private static final int REWRITTEN_PER_FREED = 4;

    private GarbageEstimate() {}

    /**
     * Whether compacting a file's deletions would free enough. The {@code affected} files are those at its level and
     * below that overlap {@code file}, itself included.
     */
    static boolean isWorthCollecting(RunFile file, List<RunFile> affected, long enoughBytes) {
        long sizeBytes = Tree.sizeBytes(affected);
        long entries =
                affected.stream().mapToLong(each -> each.summary().entries()).sum();
        // Each tombstone goes itself, and most likely takes one entry with it.
        double freedBytes = 2.0 * file.summary().tombstones() * sizeBytes / Math.max(1, entries);
        // The file's own entries under its range tombstones are newer than those, unless a snapshot kept them.
        List<RunFile> hidden = affected.stream()
                .filter(other -> other != file || affected.size() == 1)
                .toList();
        freedBytes += bytesUnderRanges(file.deletions(), hidden) + file.deletionBytes();
        return isEnough(freedBytes, sizeBytes, enoughBytes);
    }

    /**
     * Estimates the bytes of these files that deletions newer than all of them hide. Gives zero if a compaction is not
     * worth it.
     */
    static long bytesWorthFreeing(long tombstones, DeletedRanges ranges, List<RunFile> files, long enoughBytes) {
        long sizeBytes = Tree.sizeBytes(files);
        long withValues = files.stream().mapToLong(RunFile::bytesWithValues).sum();
        long underKeys = (long) (withValues * Math.min(1, (double) tombstones / Math.max(1, Tree.entries(files))));
        long freedBytes = isEnough(2.0 * underKeys, sizeBytes, enoughBytes) ? underKeys : 0;
        // A range deletion can be worth compacting into the few files that it overlaps, however large the tree is.
        long underRanges = ranges.deletesNothing()
                ? 0
                : files.stream()
                        .mapToLong(file -> bytesUnderFirstRanges(ranges, file))
                        .sum();
        return freedBytes + (isEnough((double) underRanges, 0, enoughBytes) ? underRanges : 0);
    }

    static boolean isEnough(double freedBytes, long rewrittenBytes, long enoughBytes) {
        return freedBytes >= Math.min(ALWAYS_ENOUGH_BYTES, enoughBytes)
                && freedBytes * REWRITTEN_PER_FREED >= rewrittenBytes;
    }

    /** Whether the range deletions of a newer run hide all of a file from every snapshot. */
    static boolean hidesWhole(Run newer, RunFile file, long oldestSnapshot) {
        byte[] key = file.start();
        for (int left = SAMPLED_RANGES; left > 0 && !newer.deletesNothing(); left--) {
            Fragment fragment = newer.fragmentAt(key, oldestSnapshot);
            if (fragment.sequence == Fragment.NOT_DELETED) {
                return false;
            }
            if (Keys.compare(fragment.end, file.end()) >= 0) {
                return true;
            }
            key = fragment.end;
        }
        return false;
    }

    /** The bytes of a file that the first few range deletions from its start on hide. This needs no list of them. */
    private static long bytesUnderFirstRanges(DeletedRanges ranges, RunFile file) {
        long bytes = 0;
        byte[] key = file.start();
        for (int left = SAMPLED_RANGES; left > 0 && Keys.compare(key, file.end()) < 0; left--) {
            Fragment fragment = ranges.fragmentAt(key, Long.MAX_VALUE);
            bytes += fragment.sequence == Fragment.NOT_DELETED ? 0 : file.bytesBetween(key, fragment.end);
            key = fragment.end;
        }
        return (long) ((double) bytes * file.bytesWithValues() / file.sizeBytes());
    }

    private static double bytesUnderRanges(FileDeletions deletions, List<RunFile> files) {
        List<Fragment> ranges = deletions.sample(SAMPLED_RANGES);
        long bytes = 0;
        for (RunFile file : files) {
            for (Fragment range : ranges) {
                bytes += file.bytesBetween(range.start, range.end);
            }
        }
        return (double) bytes * deletions.count() / Math.max(1, ranges.size());
    }
}
