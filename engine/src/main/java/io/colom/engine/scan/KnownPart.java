package io.colom.engine.scan;

import io.colom.records.Keys;
import io.colom.run.memory.Cached;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What scans have worked out about a part: its masks and, if it is stored as rows, its columns. Thread-safe. */
final class KnownPart extends Cached {
    private static final int OWN_BYTES = 128;

    /** The part's rows as columns. Empty for a section, which is stored as columns. */
    final List<Transposer.Block> blocks;

    final BitSet fields;

    /** The mask of each block, or of the section. Threads race to set them, which is safe as masks are immutable. */
    final @Nullable Mask[] masks;

    private final @Nullable Coverage coverage;

    /**
     * The keyspace, sequence number and range at which a memtable's rows were read. A part of a file needs none, since
     * its rows are the same for every reader.
     */
    @SuppressWarnings("ArrayRecordComponent") // Coverages are compared by isSameAs.
    record Coverage(int keyspace, long sequence, byte[] start, byte[] end) {
        boolean isSameAs(Coverage other) {
            return keyspace == other.keyspace
                    && sequence == other.sequence
                    && Keys.compare(start, other.start) == 0
                    && Keys.compare(end, other.end) == 0;
        }
    }

    KnownPart(List<Transposer.Block> blocks, BitSet fields, @Nullable Coverage coverage) {
        super(heapBytes(blocks));
        this.blocks = blocks;
        this.fields = fields;
        this.coverage = coverage;
        masks = new Mask[Math.max(1, blocks.size())];
    }

    static int heapBytes(List<Transposer.Block> blocks) {
        long bytes = OWN_BYTES + (long) Mask.HEAP_BYTES * Math.max(1, blocks.size());
        for (Transposer.Block block : blocks) {
            bytes += block.heapBytes();
        }
        return Math.clamp(bytes, 0, Integer.MAX_VALUE);
    }

    boolean isFrom(@Nullable Coverage other) {
        return coverage == null || (other != null && coverage.isSameAs(other));
    }

    boolean hasAll(BitSet wanted) {
        for (int field = wanted.nextSetBit(0); field >= 0; field = wanted.nextSetBit(field + 1)) {
            if (!fields.get(field)) {
                return false;
            }
        }
        return true;
    }
}
