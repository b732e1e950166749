package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import io.colom.run.FileCursor;
import io.colom.run.Fragment;
import io.colom.run.Run;
import io.colom.run.RunFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A compaction that rewrites one file in place, without the entries that newer runs hide. It is how a nearly full disk
 * gets its space back: an ordinary compaction needs room for all of its output at once, and a purge only for one file.
 * For one thread.
 */
public final class Purge implements Predicate<byte[]> {
    private static final int SAMPLED_BLOCKS = 64;
    private static final int SAMPLES_PER_BLOCK = 16;

    /** A file is worth purging if one in so many of its entries is hidden, or of its bytes with their values. */
    private static final int ENTRIES_PER_HIDDEN = 16;

    private final Tree tree;
    private final FilePlacement placement;
    private final List<Run> newer = new ArrayList<>();
    private final long oldestSnapshot;
    private final FileCursor probe = new FileCursor(new Entry());

    private Purge(Tree tree, FilePlacement placement, long oldestSnapshot) {
        this.tree = tree;
        this.placement = placement;
        this.oldestSnapshot = oldestSnapshot;
        for (Run run : tree.newerThan(placement)) {
            if (run.overlaps(placement.file().start(), placement.file().end())) {
                newer.add(run);
            }
        }
    }

    /**
     * Finds the oldest file that is worth purging, or gives null. Every snapshot sees all of that file, so the purge
     * need keep nothing for them.
     */
    public static @Nullable Purge find(Tree tree, long oldestSnapshot, Predicate<Compaction> isAllowed) {
        return find(tree, oldestSnapshot, isAllowed, SAMPLED_BLOCKS, SAMPLES_PER_BLOCK);
    }

    /** Finds a file as {@link #find} does, from a small sample, for a caller who asks often. */
    public static @Nullable Purge findQuickly(Tree tree, long oldestSnapshot) {
        return find(tree, oldestSnapshot, _ -> true, ENTRIES_PER_HIDDEN, 2);
    }

    private static @Nullable Purge find(
            Tree tree, long oldestSnapshot, Predicate<Compaction> isAllowed, int blocks, int samplesPerBlock) {
        return tree.placements().stream()
                .filter(placement -> placement.file().greatestSequence() <= oldestSnapshot)
                .sorted(Comparator.comparingInt(FilePlacement::level)
                        .reversed()
                        .thenComparingLong(FilePlacement::runId))
                .map(placement -> new Purge(tree, placement, oldestSnapshot))
                .filter(purge -> !purge.newer.isEmpty()
                        && isAllowed.test(purge.compaction())
                        && purge.isWorthwhile(blocks, samplesPerBlock))
                .findFirst()
                .orElse(null);
    }

    public Compaction compaction() {
        return Compaction.inPlace(tree, placement, Compaction.Action.REWRITE);
    }

    private boolean isWorthwhile(int sampledBlocks, int samplesPerBlock) {
        RunFile file = placement.file();
        FileCursor cursor = new FileCursor(new Entry());
        cursor.open(file);
        int blocks = file.summary().blocks();
        int sampled = 0;
        int hidden = 0;
        for (int block = 0; block < blocks; block += Math.ceilDiv(blocks, sampledBlocks)) {
            boolean found = cursor.firstOf(block);
            for (int left = samplesPerBlock; found && left > 0; left--, found = cursor.nextKey()) {
                sampled++;
                hidden += wouldDrop(cursor) ? 1 : 0;
            }
        }
        return (hidden > 0 && hidden * ENTRIES_PER_HIDDEN >= sampled)
                || ValueSample.bytesThat(List.of(file), this::wouldDrop) > file.bytesWithValues() / ENTRIES_PER_HIDDEN;
    }

    private boolean wouldDrop(FileCursor cursor) {
        Entry entry = cursor.entry();
        return entry.kind() == EntryKind.PUT && (entry.tag & Entry.HAS_NEWER) == 0 && test(entry.copyKey());
    }

    /** Whether a newer run deletes or overwrites a key, for every snapshot. */
    @Override
    public boolean test(byte[] key) {
        long hash = Keys.hash(key, 0, key.length);
        for (Run run : newer) {
            RunFile file = run.fileHolding(key);
            if (file == null) {
                continue;
            }
            if (run.fragmentAt(key, oldestSnapshot).sequence != Fragment.NOT_DELETED) {
                return true;
            }
            if (file.greatestSequence() <= oldestSnapshot && file.mayContain(hash)) {
                probe.open(file);
                if (probe.find(key) && probe.entry().kind() != EntryKind.MERGE) {
                    return true;
                }
            }
        }
        return false;
    }
}
