package io.colom.codecs.column;

import static io.colom.codecs.bytes.CheckedSource.PAGE_BYTES;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.CheckedSource;
import io.colom.codecs.bytes.Lz4Decoder;
import io.colom.codecs.bytes.Lz4Encoder;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.SymbolTable;
import org.jspecify.annotations.Nullable;

/**
 * Opaque byte strings, any one of which is read without touching the others. Immutable; {@code BlobColumnWriter}
 * writes it. The data lies apart from the header, and is fetched and checked one value at a time.
 *
 * <pre>
 * u8      encoding    0 plain; 1 LZ4; 2 symbols. Each value is coded alone, unless that would be no shorter
 * column  offsets     of each value within the data, and of the data's end
 * column  lengths     unless plain: of each value when decoded
 * string  dictionary  LZ4 only: bytes that every value is taken to follow; may be empty
 * table   symbols     symbols only
 * </pre>
 */
public final class BlobColumn {
    public static final int PLAIN = 0;
    public static final int LZ4 = 1;
    public static final int SYMBOLS = 2;

    private final boolean compressed;
    private final IntColumn offsets;
    private final IntColumn lengths;
    private final Lz4Decoder.Dictionary dictionary;
    private final @Nullable SymbolTable symbols;
    private final CheckedSource source;
    private final long data;
    private final long dataBytes;

    /** Opens the column of {@code size} values whose header is at the scanner's position. */
    public BlobColumn(ByteScanner in, int size, long data, long dataBytes, CheckedSource source) {
        this.source = source;
        this.data = data;
        this.dataBytes = dataBytes;
        int encoding = in.getCount(SYMBOLS);
        compressed = encoding != PLAIN;
        offsets = IntColumn.read(in, size + 1);
        lengths = compressed ? IntColumn.read(in, size) : offsets;
        symbols = encoding == SYMBOLS ? new SymbolTable(in) : null;
        int dictionaryBytes = encoding == LZ4 ? in.getCount(Lz4Encoder.MAX_DISTANCE) : 0;
        dictionary = new Lz4Decoder.Dictionary(in.bytes(), in.skip(dictionaryBytes) + dictionaryBytes, dictionaryBytes);
    }

    @Override
    public String toString() {
        String encoding = compressed ? "LZ4 with a dictionary of " + dictionary.length() + " B" : "plain";
        return dataBytes + " B " + (symbols == null ? encoding : "symbols") + ", offsets " + offsets.encoding();
    }

    /** Reads a column's values, most quickly in sequence. For one thread. */
    public static final class Reader {
        private static final int KEPT_SCRATCH_BYTES = 64 << 10;
        private static final int MAX_AHEAD_BYTES = 256 << 10;
        private static final int NONE = -2;

        /** A scan copies codes in aligned pieces of this size. Longer ones make a short scan wait for too much. */
        private static final int FETCHED_BYTES = 512;

        private final IntReader offsets = new IntReader();
        private final IntReader lengths = new IntReader();
        private BlobColumn column;
        private byte[] scratch = {};
        /** The part of the data that the scratch holds. */
        private long heldStart;

        private long heldEnd;

        /** The part of the data that has been prefetched, if memory is short. */
        private long prefetchedStart;

        private long prefetchedEnd;

        /** 1 or -1 if the selected value is next to the previous one, which suggests a scan; otherwise 0. */
        private int direction;

        private int selected;
        private long start;
        private long end;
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
            selected = NONE;
            heldEnd = 0;
            prefetchedStart = 0;
            prefetchedEnd = 0;
        }
        /** Gives a value's decoded length, from the header alone. */
        public int length(int index) {
            if (selected != index) {
                select(index);
            }
            return length;
        }

        public void copy(int index, byte[] target, int at) {
            int decoded = length(index);
            int stored = (int) (end - start);
            if (start < prefetchedStart || end > prefetchedEnd) {
                prefetch();
            }
            if (stored == decoded) {
                column.source.copy(column.data + start, target, at, stored);
            } else {
                byte[] codes = start >= heldStart && end <= heldEnd ? scratch : fetch();
                int from = (int) (start - heldStart);
                if (column.symbols == null) {
                    Lz4Decoder.decompress(codes, from, from + stored, target, at, at + decoded, column.dictionary);
                } else {
                    column.symbols.decode(codes, from, from + stored, target, at, at + decoded);
                }
            }
        }

        /** Prefetches the selected value's pages, and for a scan twice as many as the last time, in its direction. */
        private void prefetch() {
            long ahead = direction == 0 ? 0 : Math.min(2 * (prefetchedEnd - prefetchedStart), MAX_AHEAD_BYTES);
            long data = column.data;
            prefetchedStart = Math.max(0, ((data + start) & -PAGE_BYTES) - data - (direction < 0 ? ahead : 0));
            prefetchedEnd = ((data + end + PAGE_BYTES - 1) & -PAGE_BYTES) - data + (direction > 0 ? ahead : 0);
            if (column.source.wantsPrefetch()) {
                column.source.prefetch(data + prefetchedStart, prefetchedEnd - prefetchedStart);
            }
        }

        /**
         * Copies the selected value's codes, and for a scan those of its neighbours, whose cache misses then overlap.
         * The copy stays within the value's own checked pages, so that damage elsewhere cannot fail the read.
         */
        private byte[] fetch() {
            long data = column.data;
            long from = direction < 0 ? Math.max(0, ((data + start) & -FETCHED_BYTES) - data) : start;
            long to = direction > 0
                    ? Math.min(column.dataBytes, ((data + end + FETCHED_BYTES - 1) & -FETCHED_BYTES) - data)
                    : end;
            int bytes = (int) (to - from);
            byte[] codes = scratchFor(bytes);
            heldEnd = 0;
            column.source.copy(data + from, codes, 0, bytes);
            heldStart = from;
            heldEnd = bytes > KEPT_SCRATCH_BYTES ? 0 : to;
            return codes;
        }

        private void select(int index) {
            direction = Math.abs(index - selected) == 1 ? index - selected : 0;
            selected = NONE;
            start = direction > 0 ? end : offsets.get(index);
            end = offsets.get(index + 1);
            long stored = end - start;
            length = column.compressed ? (int) lengths.get(index) : (int) stored;
            boolean possible = length == stored || (length > stored && length <= Lz4Encoder.MAX_INPUT_BYTES);
            if (start < 0 || stored < 0 || end > column.dataBytes || !possible) {
                throw new MalformedDataException("value " + index + " lies outside its column");
            }
            selected = index;
        }

        private byte[] scratchFor(int bytes) {
            if (bytes > KEPT_SCRATCH_BYTES) {
                return new byte[bytes];
            }
            if (bytes > scratch.length) {
                scratch = new byte[Math.min(KEPT_SCRATCH_BYTES, bytes + Math.min(bytes, PAGE_BYTES))];
            }
            return scratch;
        }
    }
}
