package io.colom.run;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.choose.KeyColumnWriter;
import io.colom.codecs.column.IntColumn;
import io.colom.codecs.column.IntEncoding;
import io.colom.codecs.column.IntPlan;
import io.colom.codecs.column.IntReader;
import io.colom.codecs.column.KeyColumn;
import java.util.Arrays;

/**
 * A run file's index, searched in place to find a key's block. Both of its parts are LeCo-compressed.
 *
 * <pre>
 * key column  limits   for each block, a string that no key in it exceeds and no later key precedes
 * column      offsets  of each block, and of the end of the last
 * </pre>
 *
 * A limit equals a later key only where the versions of that key go on in the next block.
 */
final class BlockIndex {
    final KeyColumn limits;
    final IntColumn offsets;
    final long limitBytes;

    BlockIndex(ByteScanner in, int blocks) {
        long start = in.position();
        limits = new KeyColumn(in, blocks);
        limitBytes = in.position() - start;
        offsets = IntColumn.read(in, blocks + 1);
    }

    /** Throws unless the blocks lie end to end and fill {@code blockBytes}, which their readers then rely on. */
    void checkOffsets(long blockBytes) {
        IntReader reader = new IntReader();
        reader.bind(offsets);
        long end = reader.get(0);
        boolean sound = end == 0;
        for (int block = 1; sound && block < offsets.size(); block++) {
            long start = end;
            end = reader.get(block);
            sound = end > start;
        }
        if (!sound || end != blockBytes) {
            throw new MalformedDataException("the blocks in the index do not add up to the file");
        }
    }

    /** Gathers an index, block by block. */
    static final class Writer {
        /**
         * A limit is shortened only if that saves this much. Shortening breaks the pattern of dense keys, which costs
         * more than a byte or two would save.
         */
        private static final int LEAST_SAVING_BYTES = 4;

        private final StringList limits = new StringList();
        private long[] offsets = new long[16];
        private int ends;

        int blocks() {
            return limits.size();
        }

        long heapBytes() {
            return limits.totalBytes() + 2L * Long.BYTES * blocks();
        }

        /**
         * Adds the limit of a block whose last key is {@code last[0, lastLength)}, given the first key of the next, if
         * any.
         */
        void addLimit(byte[] last, int lastLength, byte[] next, int nextLength) {
            int shortLength = Arrays.mismatch(last, 0, lastLength, next, 0, nextLength) + 1;
            if (shortLength > 0 && shortLength < nextLength && shortLength + LEAST_SAVING_BYTES <= lastLength) {
                limits.add(next, 0, shortLength);
            } else {
                limits.add(last, 0, lastLength);
            }
        }

        /** Adds where the next block ends, before or after its limit is known. */
        void addEnd(long offset) {
            if (++ends == offsets.length) {
                offsets = Arrays.copyOf(offsets, 2 * offsets.length);
            }
            offsets[ends] = offset;
        }

        void writeTo(ByteSink out) {
            new KeyColumnWriter().writeCompact(limits, out);
            IntPlan.smallest(offsets, blocks() + 1, IntEncoding.LECO_FIXED, IntEncoding.LECO_VARIABLE)
                    .writeTo(out);
        }
    }
}
