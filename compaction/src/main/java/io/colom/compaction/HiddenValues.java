package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.DamagedFileException;
import io.colom.run.Entry;
import io.colom.run.FileCursor;
import io.colom.run.RunFile;
import io.colom.run.Summary;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An estimate of the separated values that a tree refers to and no reader can see, from a sample of its references.
 *
 * @param bytes their stored bytes
 * @param place a file with such a reference, in the run that has the most; or null if none was found
 * @param key the key of that reference
 */
@SuppressWarnings("ArrayRecordComponent") // Estimates are never compared.
record HiddenValues(long bytes, @Nullable FilePlacement place, byte[] key) {
    private static final HiddenValues NONE = new HiddenValues(0, null, Keys.START);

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
        Finder finder = new Finder(tree, rank, oldestSnapshot);
        long bytes = ValueSample.bytesThat(files, finder);
        return finder.file == null ? NONE : new HiddenValues(bytes, tree.placementOf(finder.file), finder.key);
    }

    /** Whether rewriting a file by itself is sure to drop all of its older versions. */
    private static boolean hasSpareVersions(RunFile file, long oldestSnapshot) {
        Summary summary = file.summary();
        return summary.olderVersions() + summary.deletedRanges() > 0
                && summary.operands() == 0
                && file.greatestSequence() <= oldestSnapshot;
    }

    /** Tests whether a reference of one run is hidden, and remembers the last that was. */
    private static final class Finder implements Predicate<FileCursor> {
        @Nullable
        RunFile file;

        byte[] key = Keys.START;

        private final Tree tree;
        private final int rank;
        private final long oldestSnapshot;
        private final FileCursor lookup = new FileCursor(new Entry());

        Finder(Tree tree, int rank, long oldestSnapshot) {
            this.tree = tree;
            this.rank = rank;
            this.oldestSnapshot = oldestSnapshot;
        }

        @Override
        public boolean test(FileCursor reference) {
            RunFile source = reference.file();
            Entry entry = reference.entry();
            byte[] candidate = entry.copyKey();
            boolean isSpare = hasSpareVersions(source, oldestSnapshot)
                    && ((entry.tag & Entry.HAS_NEWER) != 0
                            || source.deletions().newestAt(candidate, oldestSnapshot) > entry.sequence);
            if (!isSpare && !DeadSpace.isHidden(tree, rank, candidate, oldestSnapshot, lookup)) {
                return false;
            }
            file = source;
            key = candidate;
            return true;
        }
    }
}
