package io.colom.vest;

import io.colom.codecs.BlobColumn;
import io.colom.codecs.ByteScanner;
import io.colom.codecs.IntColumn;
import io.colom.codecs.KeyColumn;
import io.colom.codecs.MalformedDataException;
import io.colom.run.Blocks;
import io.colom.run.Pages;
import io.colom.run.memory.Cached;

/** The columns of one section, which stay encoded in the file; only their headers are on the heap. Immutable. */
final class Section extends Cached {
    private static final int HEADER_BYTES = 640;

    final int size;
    final long rawBytes;
    final KeyColumn keys;
    final IntColumn sequences;
    final IntColumn tags;
    final IntColumn expiries;
    final BlobColumn values;

    /** Whether all entries have one sequence number, tag and expiry, as is usual at the last level. */
    final boolean uniform;

    private Section(Pages pages, int size, long rawBytes, KeyColumn keys, ByteScanner in, long end) {
        super(HEADER_BYTES + keys.prefixBytes());
        this.size = size;
        this.rawBytes = rawBytes;
        this.keys = keys;
        sequences = IntColumn.read(in, size);
        tags = IntColumn.read(in, size);
        expiries = IntColumn.read(in, size);
        uniform = sequences.isConstant() && tags.isConstant() && expiries.isConstant();
        long valueData = in.position() + in.remaining();
        values = new BlobColumn(in, size, valueData, end - valueData, pages);
    }

    /** The section, with all but its value data checked. */
    static Section of(Blocks blocks, int block) {
        if (blocks.cached(block) instanceof Section hit) {
            return hit;
        }
        Section section = read(blocks.pages(), blocks.offset(block), blocks.offset(block + 1));
        blocks.cache(block, section);
        return section;
    }

    private static Section read(Pages pages, long offset, long end) {
        int frontBytes = pages.scan(offset, Integer.BYTES).getInt();
        if (frontBytes < 0 || frontBytes > end - offset) {
            throw new MalformedDataException("the columns of a section do not fit it");
        }
        ByteScanner in = pages.scan(offset, frontBytes);
        in.skip(Integer.BYTES);
        int size = in.getCount(VestFormat.MAX_SECTION_ENTRIES);
        if (size == 0) {
            throw new MalformedDataException("a section is empty");
        }
        return new Section(pages, size, in.getVarint(), new KeyColumn(in, size), in, end);
    }

    @Override
    public String toString() {
        return size + " entries; keys: " + keys + "; sequences " + sequences.encoding() + "; tags " + tags.encoding()
                + "; expiries " + expiries.encoding() + "; values: " + values;
    }
}
