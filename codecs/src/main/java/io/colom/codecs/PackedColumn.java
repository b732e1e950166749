package io.colom.codecs;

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
final class PackedColumn extends IntColumn {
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

    /** Reads a part of another encoding. Parts are always packed, so that a column cannot nest without end. */
    static PackedColumn readPart(ByteScanner in, int size) {
        if (in.getUnsignedByte() != IntEncoding.FRAME_OF_REFERENCE.number()) {
            throw new MalformedDataException("a part of a column is not in frame-of-reference form");
        }
        return new PackedColumn(IntEncoding.FRAME_OF_REFERENCE, in, size);
    }

    static IntPlan planPart(long[] values, int size) {
        return plan(IntEncoding.FRAME_OF_REFERENCE, values, size);
    }

    static IntPlan plan(IntEncoding encoding, long[] values, int size) {
        boolean framed = encoding == IntEncoding.FRAME_OF_REFERENCE;
        long base = framed ? least(values, size) : 0;
        int width = widthAbove(base, values, size);
        long payloadBytes = (framed ? 11 : 1) + BitPacking.sizeBytes(size, width) + BitPacking.PADDING_BYTES;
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
}
