package io.colom.run;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Lz4Decoder;
import io.colom.codecs.bytes.Lz4Encoder;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.choose.DictionaryPool;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The format of value files, which hold the large values that have left a tree, like RocksDB's blob files. A value
 * file is a run file whose keys are the values' {@linkplain ValueRefs ids}, with one value in each block.
 *
 * <pre>
 * u8[8]  id      big-endian
 * u32    length  of the value
 * ...    the value or, if that many bytes do not follow, the value as an LZ4 block
 * </pre>
 */
public final class ValueFormat implements RunFormat {
    public static final ValueFormat INSTANCE = new ValueFormat();

    /** "CoLoMval" in the file. */
    private static final long MAGIC = 0x6C61764D6F4C6F43L;

    private static final int HEADER_BYTES = Long.BYTES + Integer.BYTES;
    private static final int KEPT_SCRATCH_BYTES = 128 << 10;

    private ValueFormat() {}

    @Override
    public String name() {
        return "values";
    }

    @Override
    public long magic() {
        return MAGIC;
    }

    @Override
    public int version() {
        return 2;
    }

    @Override
    public BlockWriter newBlockWriter(WriteOptions options, DictionaryPool dictionaries) {
        return new Writer(options.compress());
    }

    @Override
    public BlockCursor newBlockCursor(Entry entry) {
        return new Cursor(entry);
    }

    /** Whether a block of this size can hold a value of this length, as it is or compressed. */
    static boolean canHold(long blockBytes, int length) {
        long stored = blockBytes - HEADER_BYTES;
        return stored >= 0
                && stored <= length
                && length <= (stored == length ? Entry.MAX_VALUE_BYTES : Lz4Encoder.MAX_INPUT_BYTES);
    }

    private static final class Writer implements BlockWriter {
        private final @Nullable Lz4Encoder encoder;
        private final ByteSink stored = new ByteSink();
        private final ByteSink compressed = new ByteSink();

        Writer(boolean compress) {
            encoder = compress ? new Lz4Encoder() : null;
        }

        @Override
        public boolean hasRoomFor(int keyLength, int valueLength) {
            return false;
        }

        @Override
        public void add(Entry entry, int tag, long sequence, Value value) {
            int length = value.valueLength();
            int at = stored.put(entry.key, 0, Long.BYTES).putInt(length).skip(length);
            value.copyValue(stored.array(), at);
        }

        @Override
        public void markLastHasOlder() {
            throw new IllegalArgumentException("two values have one id");
        }

        @Override
        public void finishBlock(PageWriter out) throws IOException {
            boolean shrank = false;
            if (encoder != null && stored.size() - HEADER_BYTES <= Lz4Encoder.MAX_INPUT_BYTES) {
                compressed.put(stored.array(), 0, HEADER_BYTES);
                encoder.compressBlock(stored.array(), HEADER_BYTES, stored.size(), compressed);
                shrank = Lz4Encoder.savesEnough(stored.size(), compressed.size());
            }
            out.write(shrank ? compressed : stored);
            stored.clear();
            compressed.clear();
        }
    }

    /** Reads only a block's header until its value is asked for, and then decodes straight into the target. */
    @SuppressWarnings("NullAway.Init") // Nothing may be called before open.
    private static final class Cursor implements BlockCursor {
        private final Entry entry;
        private final byte[] header = new byte[HEADER_BYTES];
        private byte[] scratch = {};
        private Pages pages;
        private long start;
        private int storedBytes;
        private int length;

        Cursor(Entry entry) {
            this.entry = entry;
        }

        @Override
        public void open(Blocks blocks, int block) {
            pages = blocks.pages();
            start = blocks.offset(block) + HEADER_BYTES;
            pages.scan(start - HEADER_BYTES, HEADER_BYTES)
                    .bytes()
                    .copyTo(start - HEADER_BYTES, header, 0, HEADER_BYTES);
            length = Words.getInt(header, Long.BYTES);
            long stored = blocks.offset(block + 1) - start;
            pages.checkBounds(start, stored);
            if (!canHold(HEADER_BYTES + stored, length)) {
                throw new MalformedDataException("a block of " + stored + " bytes cannot hold a value of " + length);
            }
            storedBytes = (int) stored;
        }

        @Override
        public void first() {
            entry.useKeyBuffer(header);
            entry.keyLength = Long.BYTES;
            entry.tag = EntryKind.PUT.code();
            entry.sequence = 0;
            entry.expiry = Entry.NEVER;
        }

        @Override
        public void last() {
            first();
        }

        @Override
        public boolean seek(byte[] bound) {
            first();
            return entry.compareKey(bound) >= 0;
        }

        @Override
        public boolean next() {
            return false;
        }

        @Override
        public boolean previous() {
            return false;
        }

        @Override
        public int valueLength() {
            return length;
        }

        @Override
        public void copyValue(byte[] target, int at) {
            prefetchIfLarge(start, storedBytes);
            if (storedBytes == length) {
                pages.copy(start, target, at, length);
                return;
            }
            byte[] codes = storedBytes <= scratch.length ? scratch : new byte[storedBytes + storedBytes / 4];
            scratch = storedBytes <= KEPT_SCRATCH_BYTES ? codes : scratch;
            pages.copy(start, codes, 0, storedBytes);
            Lz4Decoder.decompress(codes, 0, storedBytes, target, at, at + length, Lz4Decoder.Dictionary.NONE);
        }

        @Override
        public void copyPart(int from, byte[] target) {
            if (storedBytes == length) {
                prefetchIfLarge(start + from, target.length);
                pages.copy(start + from, target, 0, target.length);
            } else {
                BlockCursor.super.copyPart(from, target);
            }
        }

        /** Prefetches part of a value, unless the search has prefetched it all. */
        private void prefetchIfLarge(long offset, int bytes) {
            if (HEADER_BYTES + storedBytes > MAX_PREFETCHED_BYTES && pages.wantsPrefetch()) {
                pages.prefetch(offset, bytes);
            }
        }

        @Override
        public boolean isHalfFull(WriteOptions options) {
            return true;
        }

        @Override
        public String describe() {
            return "a value of " + length + " B, " + (storedBytes == length ? "not compressed" : "LZ4");
        }
    }
}
