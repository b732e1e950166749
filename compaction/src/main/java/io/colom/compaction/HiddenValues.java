package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.DamagedFileException;
import io.colom.run.Entry;
import io.colom.run.FileCursor;
import io.colom.run.RunFile;
import io.colom.run.Summary;
import io.colom.run.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An estimate of the separated values that a tree refers to and no reader can see, from a sample of its references.
 *
 * @param bytes their lengths, added up
 * @param place a file with such a reference, in the run that has the most; or null if none was found
 * @param key the key of that reference
 */
@SuppressWarnings("ArrayRecordComponent") // Estimates are never compared.
record HiddenValues(long bytes, @Nullable FilePlacement place, byte[] key) {
    private static final HiddenValues NONE = new HiddenValues(0, null, Keys.START);
    private static final int SAMPLED_BLOCKS = 32;
    private static final int SAMPLES_PER_BLOCK = 16;

    static HiddenValues in(Tree tree, long oldestSnapshot) {
        HiddenValues most = NONE;
        long bytes = 0;
        try {
            for (int rank = 0; rank < tree.runCount(); rank++) {
                HiddenValues ofRun = inRun(tree, rank, oldestSnapshot);
                bytes += ofRun.bytes;
                most = ofRun.bytes > most.bytes ? ofRun : most;
            }
        } catch (DamagedFileException e) {
            return NONE; // Damage is for the reads and compactions that need those keys to report.
        }
        return new HiddenValues(bytes, most.place, most.key);
    }

    private static HiddenValues inRun(Tree tree, int rank, long oldestSnapshot) {
        List<RunFile> files = tree.run(rank).files().stream()
                .filter(file -> !file.summary().values().isEmpty())
                .filter(file -> rank > 0 || hasSpareVersions(file, oldestSnapshot))
                .toList();
        Sample sample = new Sample(tree, rank, oldestSnapshot);
        int perBlock = SAMPLED_BLOCKS * SAMPLES_PER_BLOCK / Math.max(1, BlockSamples.count(files, SAMPLED_BLOCKS));
        BlockSamples.forEach(files, SAMPLED_BLOCKS, (file, block) -> sample.add(file, block, perBlock));
        long referred = files.stream()
                .mapToLong(file -> file.summary().values().totalBytes())
                .sum();
        return sample.file == null
                ? NONE
                : new HiddenValues(
                        (long) ((double) referred * sample.hiddenBytes / Math.max(1, sample.bytes)),
                        tree.placementOf(sample.file),
                        sample.key);
    }

    /** Whether rewriting a file by itself is sure to drop all of its older versions. */
    private static boolean hasSpareVersions(RunFile file, long oldestSnapshot) {
        Summary summary = file.summary();
        return summary.olderVersions() + summary.deletedRanges() > 0
                && summary.operands() == 0
                && file.greatestSequence() <= oldestSnapshot;
    }

    /** The references of one run that have been looked up. */
    private static final class Sample {
        long bytes;
        long hiddenBytes;

        @Nullable
        RunFile file;

        byte[] key = Keys.START;

        private final Tree tree;
        private final int rank;
        private final long oldestSnapshot;
        private final FileCursor cursor = new FileCursor(new Entry());
        private final FileCursor lookup = new FileCursor(new Entry());

        Sample(Tree tree, int rank, long oldestSnapshot) {
            this.tree = tree;
            this.rank = rank;
            this.oldestSnapshot = oldestSnapshot;
        }

        /** Looks up about so many of a block's references, spread evenly. */
        void add(RunFile source, int block, int wanted) {
            cursor.open(source);
            int references = 0;
            for (boolean found = cursor.firstOf(block); found && cursor.block() == block; found = cursor.next()) {
                references += cursor.separatedId() == Value.NOT_SEPARATED ? 0 : 1;
            }
            int stride = Math.max(1, references / wanted);
            int seen = 0;
            for (boolean found = cursor.firstOf(block); found && cursor.block() == block; found = cursor.next()) {
                if (cursor.separatedId() != Value.NOT_SEPARATED && seen++ % stride == 0) {
                    add(source, (long) cursor.valueLength() * stride);
                }
            }
        }

        private void add(RunFile source, long weight) {
            Entry entry = cursor.entry();
            byte[] candidate = entry.copyKey();
            bytes += weight;
            boolean isSpare = hasSpareVersions(source, oldestSnapshot)
                    && ((entry.tag & Entry.HAS_NEWER) != 0
                            || source.deletions().newestAt(candidate, oldestSnapshot) > entry.sequence);
            if (isSpare || DeadSpace.isHidden(tree, rank, candidate, oldestSnapshot, lookup)) {
                hiddenBytes += weight;
                file = source;
                key = candidate;
            }
        }
    }
}
