package io.colom.codecs;

/**
 * Opaque byte strings, any one of which is read without touching the others. Immutable; {@link BlobColumnWriter}
 * writes it. The data lies apart from the header, so that a container can check it piece by piece.
 *
 * <pre>
 * u8      encoding    0 plain; 1 each value is LZ4 sequences of its own, unless that would be no shorter
 * column  offsets     of each value within the data, and of the data's end
 * column  lengths     LZ4 only: of each value when decoded
 * string  dictionary  LZ4 only: bytes that every value is taken to follow; may be empty
 * </pre>
 */
public final class BlobColumn {
    static final int PLAIN = 0;
    static final int LZ4 = 1;

    private final Bytes bytes;
    private final boolean compressed;
    private final IntColumn offsets;
    private final IntColumn lengths;
    private final int dictionaryBytes;
    private final long dictionaryEnd;
    private final long data;
    private final long dataBytes;

    /** Opens the column of {@code size} values whose header is at the scanner's position. */
    public BlobColumn(ByteScanner in, int size, long data, long dataBytes) {
        this.data = data;
        this.dataBytes = dataBytes;
        bytes = in.bytes();
        compressed = in.getCount(LZ4) == LZ4;
        offsets = IntColumn.read(in, size + 1);
        lengths = compressed ? IntColumn.read(in, size) : offsets;
        dictionaryBytes = compressed ? in.getCount(Lz4Encoder.MAX_DISTANCE) : 0;
        dictionaryEnd = in.skip(dictionaryBytes) + dictionaryBytes;
    }

    @Override
    public String toString() {
        String encoding = compressed ? "LZ4 with a dictionary of " + dictionaryBytes + " B" : "plain";
        return dataBytes + " B " + encoding + ", offsets " + offsets.encoding();
    }

    /** One thread's way to read values, quickest for neighbours. */
    public static final class Reader {
        private static final int KEPT_SCRATCH_BYTES = 64 << 10;

        private final IntReader offsets = new IntReader();
        private final IntReader lengths = new IntReader();
        private BlobColumn column;
        private byte[] scratch = {};
        private long storedOffset;
        private int storedLength;
        private int length;

        public Reader(BlobColumn column) {
            this.column = column;
            bind(column);
        }

        /** Starts on a column, or starts afresh after a jump within it. */
        public void bind(BlobColumn newColumn) {
            column = newColumn;
            offsets.bind(newColumn.offsets);
            lengths.bind(newColumn.lengths);
        }

        /** Chooses the value that the other methods are about, and returns its length. Reads none of the data. */
        public int select(int index) {
            long start = offsets.get(index);
            long end = offsets.get(index + 1);
            storedOffset = column.data + start;
            storedLength = (int) (end - start);
            length = column.compressed ? (int) lengths.get(index) : storedLength;
            if (start < 0 || end < start || end > column.dataBytes || !isPossibleLength()) {
                throw new MalformedDataException("value " + index + " lies outside its column");
            }
            return length;
        }

        private boolean isPossibleLength() {
            return length == storedLength || (length > storedLength && length <= Lz4Encoder.MAX_INPUT_BYTES);
        }

        public long storedOffset() {
            return storedOffset;
        }

        public int storedLength() {
            return storedLength;
        }

        public void copyTo(byte[] target, int at) {
            BlobColumn source = column;
            if (storedLength == length) {
                source.bytes.copyTo(storedOffset, target, at, length);
                return;
            }
            byte[] stored = scratchFor(storedLength);
            source.bytes.copyTo(storedOffset, stored, 0, storedLength);
            Lz4Decoder.decompress(
                    stored,
                    storedLength,
                    target,
                    at,
                    at + length,
                    source.bytes,
                    source.dictionaryEnd,
                    source.dictionaryBytes);
        }

        private byte[] scratchFor(int bytes) {
            if (bytes > KEPT_SCRATCH_BYTES) {
                return new byte[bytes];
            }
            if (bytes > scratch.length) {
                scratch = new byte[Math.min(KEPT_SCRATCH_BYTES, 2 * bytes)];
            }
            return scratch;
        }
    }
}
