package io.colom.compaction;

import io.colom.run.Fragment;
import io.colom.run.RunFile;
import java.util.List;

/** Estimates how much a file's deletions would free if they were merged with all that they overlap. */
final class Garbage {
    private static final int SAMPLED_RANGES = 64;
    private static final long ALWAYS_ENOUGH_BYTES = 256 << 10;

    /** Merging is worth it if it frees one byte for every so many that it rewrites. */
    private static final int REWRITTEN_PER_FREED = 4;

    private Garbage() {}

    /** The {@code affected} files are those at its level and below that overlap {@code file}, itself included. */
    static boolean isWorthCollecting(RunFile file, List<RunFile> affected, long enoughBytes) {
        long sizeBytes = Tree.sizeBytes(affected);
        long entries =
                affected.stream().mapToLong(each -> each.summary().entries()).sum();
        // Each tombstone goes itself, and most likely takes one entry with it.
        double freedBytes = 2.0 * file.summary().tombstones() * sizeBytes / Math.max(1, entries);
        freedBytes += bytesUnderRanges(file, affected) + file.deletionBytes();
        return freedBytes >= Math.min(ALWAYS_ENOUGH_BYTES, enoughBytes)
                && freedBytes * REWRITTEN_PER_FREED >= sizeBytes;
    }

    private static double bytesUnderRanges(RunFile file, List<RunFile> affected) {
        List<Fragment> ranges = file.deletions().sample(SAMPLED_RANGES);
        long bytes = 0;
        for (RunFile other : affected) {
            // What the file itself holds within its ranges is newer than they are, unless a snapshot kept it.
            boolean mayBeHidden = other != file || affected.size() == 1;
            for (int i = 0; mayBeHidden && i < ranges.size(); i++) {
                bytes += other.bytesBetween(ranges.get(i).start, ranges.get(i).end);
            }
        }
        return (double) bytes * file.deletions().count() / Math.max(1, ranges.size());
    }
}
