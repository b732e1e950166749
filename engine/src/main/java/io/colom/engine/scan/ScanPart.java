package io.colom.engine.scan;

import io.colom.records.Keys;
import io.colom.run.RunFile;
import io.colom.run.Summary;
import io.colom.run.memory.Cache;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The unit of a scan's parallel work: a section, or some thousand rows of an SSTable or a memtable. Immutable. */
public abstract sealed class ScanPart {
    static final int NO_SLOT = -1;

    /** The place of the part's source among all sources, newest first. */
    final int rank;

    /** The part covers only the keys from {@code start} up to {@code end}. */
    final byte[] start;

    final byte[] end;

    /**
     * The part's slot in the cache, or {@link #NO_SLOT} if it is not cached, as when the scan's range cuts it short.
     */
    final int slot;

    private ScanPart(int rank, byte[] start, byte[] end, int slot) {
        this.rank = rank;
        this.start = start;
        this.end = end;
        this.slot = slot;
    }

    /** Cuts the part before each of the given keys, which ascend, and returns the pieces in key order. */
    public List<ScanPart> cutAt(List<byte[]> keys) {
        return IntStream.rangeClosed(0, keys.size())
                .mapToObj(i -> between(i == 0 ? start : keys.get(i - 1), i == keys.size() ? end : keys.get(i)))
                .toList();
    }

    /** What earlier scans have worked out about this part, if the cache still has that. */
    @Nullable
    KnownPart cached() {
        return slot != NO_SLOT && slots().get(slot) instanceof KnownPart known ? known : null;
    }

    /** Offers what a scan has worked out about this part to the cache, and returns its argument. */
    KnownPart remember(KnownPart known) {
        if (slot != NO_SLOT && slots().wants(KnownPart.heapBytes(known.blocks))) {
            slots().offer(slot, known);
        }
        return known;
    }

    abstract ScanPart between(byte[] from, byte[] to);

    abstract Cache.Slots slots();

    abstract long estimateRows();

    /** A part that is a range of a memtable's keys. */
    static final class OfMemtable extends ScanPart {
        final ScanSource.InMemory source;

        OfMemtable(int rank, byte[] start, byte[] end, int slot, ScanSource.InMemory source) {
            super(rank, start, end, slot);
            this.source = source;
        }

        @Override
        ScanPart between(byte[] from, byte[] to) {
            return new OfMemtable(rank, from, to, NO_SLOT, source);
        }

        @Override
        Cache.Slots slots() {
            return source.memtable().scanSlots();
        }

        @Override
        long estimateRows() {
            return 1L << ScanSource.LOG2_PART_ROWS;
        }
    }

    /** A part that is some adjacent blocks of a file. The versions of a key may go on in the neighbouring part. */
    static final class OfFile extends ScanPart {
        final RunFile file;
        final int firstBlock;
        final int endBlock;

        OfFile(int rank, byte[] start, byte[] end, int slot, RunFile file, int firstBlock, int endBlock) {
            super(rank, start, end, slot);
            this.file = file;
            this.firstBlock = firstBlock;
            this.endBlock = endBlock;
        }

        @Override
        ScanPart between(byte[] from, byte[] to) {
            int first = Math.clamp(file.blockFor(from), firstBlock, endBlock - 1);
            int last = Keys.isEnd(to) ? endBlock - 1 : Math.clamp(file.blockFor(to), first, endBlock - 1);
            boolean sameBlocks = first == firstBlock && last + 1 == endBlock;
            return new OfFile(rank, from, to, sameBlocks ? slot : NO_SLOT, file, first, last + 1);
        }

        @Override
        Cache.Slots slots() {
            return file.scanSlots();
        }

        @Override
        long estimateRows() {
            Summary summary = file.summary();
            return summary.entries() * (endBlock - firstBlock) / summary.blocks();
        }
    }
}
