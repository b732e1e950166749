package io.colom.engine.scan;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.column.IntReader;
import io.colom.codecs.kernel.Selection;
import io.colom.engine.read.Visibility;
import io.colom.records.ColumnBatch;
import io.colom.records.Keys;
import io.colom.run.ColumnBlock;
import io.colom.run.DeletedRanges;
import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.EntryKind;
import io.colom.run.Fragment;
import io.colom.run.Summary;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entries of a block that a scan sees. For one thread. It looks only at the keys of newer sources, never at
 * their values; so a newer row hides an older one whether or not it passes a filter, or is ever read.
 */
final class Masker {
    private static final long BEFORE_ALL = -1;

    private final List<ScanSource> sources;
    private final long sequence;
    private final @Nullable EntryCursor[] cursors;
    private final IntReader sequences = new IntReader();
    private final IntReader tags = new IntReader();
    private final ByteSink scratch = new ByteSink();

    Masker(TableScan scan) {
        sources = scan.sources;
        sequence = scan.sequence;
        cursors = new EntryCursor[sources.size()];
    }

    /** Whether every entry of a part is certain to be live, as in a table that has been compacted. */
    boolean hidesNothing(ScanPart part) {
        return part.rank == 0 && isPlain(part) && sources.getFirst().deletions().deletesNothing();
    }

    /** Whether a part's file has no tombstones, one version of each key, and nothing too new for the scan. */
    private boolean isPlain(ScanPart part) {
        if (part instanceof ScanPart.OfFile stored) {
            Summary summary = stored.file.summary();
            return summary.tombstones() + summary.olderVersions() == 0 && stored.file.greatestSequence() <= sequence;
        }
        return false;
    }

    /** Selects the live entries, building on an earlier mask where it can. Returns the mask to keep for later scans. */
    Mask select(ScanPart part, ColumnBlock block, @Nullable Mask known, Selection live) {
        int size = block.rows().size();
        if (known != null && known.sequence == sequence) {
            live.restore(known.live, size);
            return known;
        }
        long since = BEFORE_ALL;
        if (known != null && known.sequence < sequence && sources.get(part.rank).lastSequence() <= known.sequence) {
            since = known.sequence;
            live.restore(known.live, size);
        } else {
            live.selectAll(size);
            if (!isPlain(part)) {
                hideOwnVersions(part, block, live);
            }
        }
        byte[] first = known != null && known.first != null ? known.first : key(block.rows(), 0);
        byte[] last = known != null && known.last != null ? known.last : key(block.rows(), size - 1);
        int unhidden = live.count();
        for (int rank = 0; rank <= part.rank; rank++) {
            if (sources.get(rank).lastSequence() > since) {
                hideDeletedRanges(rank, part, block, first, last, live);
                if (rank < part.rank) {
                    hideRewritten(cursor(rank), since, block, first, last, live);
                }
            }
        }
        if (known != null && known.sequence > sequence) {
            return known;
        }
        boolean unchanged = since != BEFORE_ALL && live.count() == unhidden;
        return new Mask(sequence, known != null && unchanged ? known.live : live.save(), first, last);
    }

    private byte[] key(ColumnBatch rows, int row) {
        rows.readKey(row, scratch);
        return scratch.toArray();
    }

    int lowerBound(ColumnBatch rows, byte[] bound) {
        return Keys.isEnd(bound) ? rows.size() : rows.lowerBound(bound, bound.length, scratch);
    }

    EntryCursor cursor(int rank) {
        EntryCursor cursor = cursors[rank];
        if (cursor == null) {
            cursor = sources.get(rank).newCursor();
            cursors[rank] = cursor;
        }
        return cursor;
    }

    /** Leaves selected, of each key in the block, only the newest visible version, and none if that is a tombstone. */
    private void hideOwnVersions(ScanPart part, ColumnBlock block, Selection live) {
        sequences.bind(block.sequences());
        tags.bind(block.tags());
        boolean keySettled = (tags.get(0) & Entry.HAS_NEWER) != 0 && isSettledBefore(part, block);
        for (int row = 0; row < live.size(); row++) {
            int tag = (int) tags.get(row);
            boolean visible = sequenceOf(part, row) <= sequence;
            keySettled &= (tag & Entry.HAS_NEWER) != 0;
            if (keySettled || !visible || !Visibility.isLive(EntryKind.ofTag(tag), 0, Fragment.NOT_DELETED)) {
                live.remove(row);
            }
            keySettled |= visible;
        }
    }

    /** Whether the block's first key has a visible version in an earlier block. */
    private boolean isSettledBefore(ScanPart part, ColumnBlock block) {
        EntryCursor cursor = cursor(part.rank);
        return cursor.seek(key(block.rows(), 0))
                && cursor.seekVersion(sequence)
                && cursor.entry.sequence > sequenceOf(part, 0);
    }

    private long sequenceOf(ScanPart part, int row) {
        long runSequence =
                part instanceof ScanPart.OfFile stored ? stored.file.id().runSequence() : 0;
        return runSequence == 0 ? sequences.get(row) : runSequence;
    }

    /**
     * Hides the entries under the range tombstones of the source at {@code rank}. A newer source's hide all that they
     * cover; those of the part's own source hide only what is older than they are.
     */
    private void hideDeletedRanges(
            int rank, ScanPart part, ColumnBlock block, byte[] first, byte[] last, Selection live) {
        DeletedRanges deletions = sources.get(rank).deletions();
        sequences.bind(block.sequences());
        for (byte[] from = first; !deletions.deletesNothing() && Keys.compare(from, last) <= 0; ) {
            Fragment fragment = deletions.fragmentAt(from, sequence);
            if (fragment.sequence != Fragment.NOT_DELETED) {
                int start = lowerBound(block.rows(), from);
                int end = lowerBound(block.rows(), fragment.end);
                if (rank < part.rank) {
                    live.removeRange(start, end);
                } else {
                    IntStream.range(start, end)
                            .filter(row -> sequenceOf(part, row) < fragment.sequence)
                            .forEach(live::remove);
                }
            }
            from = fragment.end;
        }
    }

    /** Hides every version of the keys to which a newer source has a visible write after {@code since}. */
    private void hideRewritten(
            EntryCursor newer, long since, ColumnBlock block, byte[] first, byte[] last, Selection live) {
        ColumnBatch rows = block.rows();
        Entry entry = newer.entry;
        for (boolean found = newer.seek(first); found && entry.compareKey(last) <= 0; found = newer.nextKey()) {
            if (newer.seekVersion(sequence) && entry.sequence > since) {
                int row = rows.lowerBound(entry.key, entry.keyLength, scratch);
                if (rows.compareKey(row, entry.key, entry.keyLength, scratch) == 0) {
                    do {
                        live.remove(row++);
                    } while (row < rows.size() && (block.tags().get(row) & Entry.HAS_NEWER) != 0);
                }
            }
        }
    }
}
