package io.colom.vest;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.column.BlobColumn;
import io.colom.codecs.column.IntColumn;
import io.colom.codecs.column.KeyColumn;
import io.colom.records.ColumnBatch;
import io.colom.records.Layout;
import io.colom.run.Blocks;
import io.colom.run.ColumnBlock;
import io.colom.run.Pages;
import io.colom.run.memory.Cached;

/** The columns of one section, which stay encoded in the file; only their headers are on the heap. Thread-safe. */
abstract sealed class Section extends Cached {
    static final int OPAQUE = 0;
    static final int SPLIT = 1;

    private static final int HEADER_BYTES = 320;

    /** More than a section takes, unless it holds one huge row. */
    private static final int MAX_PREFETCHED_BYTES = 1 << 20;

    final int frontBytes;
    final int size;
    final long rawBytes;
    final IntColumn sequences;
    final IntColumn tags;
    final IntColumn expiries;

    /** Whether all entries have one sequence number, tag and expiry, as is usual at the last level. */
    final boolean uniform;

    /** The header and the columns that opaque and split sections both begin with. */
    private record Head(
            int frontBytes, int size, long rawBytes, IntColumn sequences, IntColumn tags, IntColumn expiries) {}

    private Section(Head head, int heapBytes) {
        super(HEADER_BYTES + heapBytes);
        frontBytes = head.frontBytes;
        size = head.size;
        rawBytes = head.rawBytes;
        sequences = head.sequences;
        tags = head.tags;
        expiries = head.expiries;
        uniform = sequences.isConstant() && tags.isConstant() && expiries.isConstant();
    }

    /** Opens a block as a section, or finds it in the cache. Its front is checked now, and its data as it is read. */
    static Section of(Blocks blocks, int block) {
        if (blocks.cached(block) instanceof Section hit) {
            return hit;
        }
        Section section = read(blocks, blocks.offset(block), blocks.offset(block + 1));
        blocks.cache(block, section);
        return section;
    }

    /** Prefetches what a lookup reads in place: the front of an opaque section, and all of a split one. */
    static void prefetch(Blocks blocks, int block) {
        Pages pages = blocks.pages();
        long offset = blocks.offset(block);
        if (blocks.layout() != null) {
            pages.prefetch(offset, Math.min(MAX_PREFETCHED_BYTES, blocks.offset(block + 1) - offset));
        } else if (blocks.cached(block) instanceof Section hit) {
            pages.prefetch(offset, hit.frontBytes);
        } else {
            pages.prefetch(offset, Integer.BYTES);
            pages.prefetch(offset, pages.scan(offset, Integer.BYTES).getInt());
        }
    }

    private static Section read(Blocks blocks, long offset, long end) {
        Pages pages = blocks.pages();
        ByteScanner start = pages.scan(offset, Integer.BYTES + 1);
        int frontBytes = start.getInt();
        boolean split = start.getCount(SPLIT) == SPLIT;
        long dataBytes = end - offset - frontBytes;
        if (frontBytes < 0 || dataBytes < 0) {
            throw new MalformedDataException("the columns of a section do not fit it");
        }
        // Typed columns are read in place, and opaque values, which may be huge, are copied out.
        ByteScanner in = new ByteScanner(pages.view(offset, split ? end - offset : frontBytes), offset, frontBytes);
        pages.check(offset, frontBytes);
        in.skip(Integer.BYTES + 1);
        int size = in.getCount(VestFormat.MAX_SECTION_ENTRIES);
        if (size == 0) {
            throw new MalformedDataException("a section is empty");
        }
        Head head = new Head(
                frontBytes,
                size,
                in.getVarint(),
                IntColumn.read(in, size),
                IntColumn.read(in, size),
                IntColumn.read(in, size));
        if (!split) {
            KeyColumn keys = new KeyColumn(in, size);
            BlobColumn values = new BlobColumn(in, size, end - dataBytes, dataBytes, pages);
            return new Opaque(head, keys, values, (int) in.heapBytes());
        }
        Layout layout = blocks.layout();
        if (layout == null) {
            throw new MalformedDataException("a section has typed columns, but its file has no layout");
        }
        return new Split(head, new ColumnBatch(layout, size, in, dataBytes, pages::check, blocks::dictionaries));
    }

    @Override
    public String toString() {
        return size + " entries; sequences " + sequences.encoding() + "; tags " + tags.encoding() + "; expiries "
                + expiries.encoding();
    }

    /** A section with a column of keys and one of values. */
    static final class Opaque extends Section {
        final KeyColumn keys;
        final BlobColumn values;

        private Opaque(Head head, KeyColumn keys, BlobColumn values, int heapBytes) {
            super(head, heapBytes);
            this.keys = keys;
            this.values = values;
        }

        @Override
        public String toString() {
            return super.toString() + "; keys: " + keys + "; values: " + values;
        }
    }

    /** A section of a table, with a column for each field. */
    static final class Split extends Section implements ColumnBlock {
        private final ColumnBatch rows;

        private Split(Head head, ColumnBatch rows) {
            super(head, rows.heapBytes());
            this.rows = rows;
        }

        @Override
        public ColumnBatch rows() {
            return rows;
        }

        @Override
        public IntColumn sequences() {
            return sequences;
        }

        @Override
        public IntColumn tags() {
            return tags;
        }

        @Override
        public String toString() {
            return super.toString() + "; columns: " + rows;
        }
    }
}
