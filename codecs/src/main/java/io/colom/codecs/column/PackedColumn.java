package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.kernel.BitPacking;
import io.colom.codecs.kernel.Kernels;
import io.colom.codecs.kernel.Scratch;
import io.colom.codecs.kernel.Selection;
import io.colom.codecs.kernel.WarmKernels;

/**
 * Bit-packing and frame of reference, which differ only in that the first has no base.
 *
 * <pre>
 * signed varint  base   frame of reference only: the least value
 * u8             width  bits per code, 0 to 64
 * ...            codes  value - base, then 8 zero bytes
 *
 * {100, 103, 101} is base 100, width 2, codes 0b01_11_00
 * </pre>
 */
public final class PackedColumn extends IntColumn {
    /** If fewer than one row in this many is selected, testing those rows is quicker than testing all. */
    private static final int FEW_ROWS = 256;

    private final IntEncoding encoding;
    private final Bytes bytes;
    private final long base;
    private final int width;
    private final long codes;

    PackedColumn(IntEncoding encoding, ByteScanner in, int size) {
        super(size);
        this.encoding = encoding;
        bytes = in.bytes();
        base = encoding == IntEncoding.FRAME_OF_REFERENCE ? in.getSignedVarint() : 0;
        width = BitPacking.checkWidth(in.getUnsignedByte());
        codes = in.skip(BitPacking.sizeBytes(size, width) + BitPacking.PADDING_BYTES);
    }

    /** Reads a part of another encoding that is always packed. */
    static PackedColumn readPart(ByteScanner in, int size) {
        if (in.getUnsignedByte() != IntEncoding.FRAME_OF_REFERENCE.number()) {
            throw new MalformedDataException("a part of a column is not in frame-of-reference form");
        }
        return new PackedColumn(IntEncoding.FRAME_OF_REFERENCE, in, size);
    }

    static IntPlan planPart(long[] values, int size) {
        return plan(IntEncoding.FRAME_OF_REFERENCE, values, size);
    }

    /** Plans bit-packing if the least value is zero, and otherwise a frame of reference. */
    public static IntPlan planPlain(long[] values, int size, MinMax span) {
        IntEncoding encoding = span.least() == 0 ? IntEncoding.BIT_PACKED : IntEncoding.FRAME_OF_REFERENCE;
        return plan(encoding, values, size, span.least(), span.width());
    }

    static IntPlan plan(IntEncoding encoding, long[] values, int size) {
        long base = encoding == IntEncoding.FRAME_OF_REFERENCE ? least(values, size) : 0;
        return plan(encoding, values, size, base, widthAbove(base, values, size));
    }

    /** Gives an upper bound on the size of a part that {@link #planPart} plans. */
    static long sizeBytes(int size, int width) {
        return 12 + BitPacking.sizeBytes(size, width) + BitPacking.PADDING_BYTES;
    }

    static IntPlan plan(IntEncoding encoding, long[] values, int size, long base, int width) {
        boolean framed = encoding == IntEncoding.FRAME_OF_REFERENCE;
        long payloadBytes = (framed ? EncodingPlan.signed(base).sizeBytes() : 0)
                + 1
                + BitPacking.sizeBytes(size, width)
                + BitPacking.PADDING_BYTES;
        return new IntPlan(encoding, payloadBytes, out -> {
            if (framed) {
                out.putSignedVarint(base);
            }
            BitPacking.pack(values, 0, size, base, width, out.putByte(width));
            out.putLong(0);
        });
    }

    static long least(long[] values, int size) {
        long least = size == 0 ? 0 : values[0];
        for (int i = 1; i < size; i++) {
            least = Math.min(least, values[i]);
        }
        return least;
    }

    static int widthAbove(long base, long[] values, int size) {
        long bits = 0;
        for (int i = 0; i < size; i++) {
            bits |= values[i] - base;
        }
        return BitPacking.width(bits);
    }

    @Override
    public IntEncoding encoding() {
        return encoding;
    }

    @Override
    public long get(int index) {
        return base + BitPacking.get(bytes, codes, width, index);
    }

    @Override
    public void decode(int from, int count, long[] out) {
        BitPacking.unpack(bytes, codes, width, from, count, base, out, 0);
    }

    @Override
    void decodeAll(long[] out, Scratch scratch) {
        if (width == Long.SIZE) {
            byte[] words = scratch.copy(bytes, codes, size, width);
            for (int i = 0; i < size; i++) {
                out[i] = base + Words.getLong(words, i * Long.BYTES);
            }
        } else if (width == 0 || width > Kernels.MAX_UNPACKED_WIDTH) {
            decode(0, size, out);
        } else {
            WarmKernels.FOR_BATCHES.get().unpack(scratch.copy(bytes, codes, size, width), width, size, base, out);
        }
    }

    @Override
    void gather(Selection selection, long[] out) {
        int count = selection.count();
        if (isCheaperOneByOne(count)) {
            // The loop of IntColumn.gather, but with a call that is inlined, so that its cache misses overlap.
            int[] rows = selection.rows();
            for (int i = 0; i < count; i++) {
                out[i] = base + BitPacking.get(bytes, codes, width, rows[i]);
            }
        } else if (count < size && width > 0 && width <= Kernels.MAX_UNPACKED_WIDTH) {
            byte[] packed = selection.scratch().copy(bytes, codes, size, width);
            WarmKernels.FOR_BATCHES.get().unpackSelected(packed, width, size, base, selection.bits(), out);
        } else {
            super.gather(selection, out);
        }
    }

    /** Filters as SBoost does: the bounds are turned into codes, and compared with the codes while still packed. */
    @Override
    void keepBetween(long low, long high, Selection selection) {
        if (width > Kernels.MAX_FILTERED_WIDTH
                || base > Long.MAX_VALUE - (1L << width)
                || selection.count() < size / FEW_ROWS) {
            super.keepBetween(low, high, selection);
            return;
        }
        long top = base + (1L << width) - 1;
        long from = Math.max(low, base);
        long to = Math.min(high, top);
        if (from > to) {
            selection.selectNone(size);
        } else if (from > base || to < top) {
            byte[] packed = selection.scratch().copy(bytes, codes, size, width);
            WarmKernels.FOR_BATCHES
                    .get()
                    .keepPacked(packed, width, size, (int) (from - base), (int) (to - from), selection.edit());
        }
    }

    /** Whether each value is a byte as it stands. */
    boolean isBytes() {
        return width == Byte.SIZE && base == 0;
    }

    /** Filters a column of bytes as {@link Kernels#splitBytes} does. */
    void splitBytes(int low, int high, int tie, int otherTie, Selection selection, Selection ties) {
        byte[] packed = selection.scratch().copy(bytes, codes, size, width);
        ties.selectNone(size);
        WarmKernels.FOR_BATCHES.get().splitBytes(packed, size, low, high, tie, otherTie, selection.edit(), ties.edit());
    }

    /**
     * Sets {@code out} to {@code first}, and to that plus each further value in turn: one more than this column has.
     */
    void decodeSums(long first, long[] out, Scratch scratch) {
        if (width > 0 && width <= Kernels.MAX_FILTERED_WIDTH) {
            byte[] packed = scratch.copy(bytes, codes, size, width);
            WarmKernels.FOR_BATCHES.get().unpackSums(packed, width, size + 1, base, first, out);
        } else {
            decodeAll(out, scratch);
            DeltaColumn.accumulate(first, size + 1, out);
        }
    }

    /**
     * Keeps the rows where the sign of this value minus the other's lies from {@code lowSign} to {@code highSign}, by
     * comparing their codes. Gives false, and does nothing, if those are too wide. The columns' values must overlap.
     */
    boolean keepCompared(PackedColumn other, int lowSign, int highSign, Selection selection) {
        if (Math.max(width, other.width) > Kernels.MAX_FILTERED_WIDTH || Math.min(width, other.width) == 0) {
            return false;
        }
        int farthest = 2 << Kernels.MAX_FILTERED_WIDTH;
        int tie = (int) (other.base - base);
        int low = lowSign < 0 ? -farthest : tie + lowSign;
        int high = highSign > 0 ? farthest : tie + highSign;
        byte[] left = selection.scratch().copy(bytes, codes, size, width);
        byte[] right = selection.scratch().inner().copy(other.bytes, other.codes, size, other.width);
        WarmKernels.FOR_BATCHES
                .get()
                .keepDifferences(left, width, right, other.width, size, low, high - low, selection.edit());
        return true;
    }

    /** The sum of the selected values, wrapping around. */
    @Override
    long sum(Selection selection) {
        if (width == Byte.SIZE) {
            byte[] packed = selection.scratch().copy(bytes, codes, size, width);
            return base * selection.count() + WarmKernels.FOR_BATCHES.get().sumBytes(packed, size, selection.bits());
        }
        long[] values = selection.scratch().values();
        gather(selection, values);
        long sum = 0;
        for (int i = 0, count = selection.count(); i < count; i++) {
            sum += values[i];
        }
        return sum;
    }

    /** Gives the base, below which no value lies. */
    long floor() {
        return base;
    }

    int width() {
        return width;
    }
}
