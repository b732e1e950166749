package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Sorted byte strings, searched without being decoded. Immutable; {@code KeyColumnWriter} writes it.
 *
 * <p>Each key is the common prefix, a head of up to eight bytes, and a tail. The heads, padded with zeros, are
 * big-endian numbers in the keys' order. Bits that are the same in all of them are stored once and squeezed out, which
 * leaves four bits of a decimal digit; the rest form a sorted integer column. With LeCo under it, this is LeCo for
 * strings.
 *
 * <pre>
 * string  prefix
 * u8      headBytes   1 to 8; plus 16 if the tails have a pattern
 * u64     varying     the bits in which heads differ
 * u64     constant    the other bits
 * column  codes       each head's varying bits, moved to the low end, with bit 63 flipped
 * column  lengths     of head and tail together
 * column  tailStarts  unless they have a pattern
 * string  tails       followed by 8 zero bytes; or, with a pattern, as {@link Strings}
 *
 * {"k10", "k12", "k27"} is prefix "k", varying 0x0307000000000000, codes 0b01_000, 0b01_010, 0b10_111
 * </pre>
 */
public final class KeyColumn {
    public static final int PATTERNED = 16;

    private final Bytes bytes;
    private final byte[] prefix;
    private final int headBytes;
    private final long varying;
    private final long constant;
    private final IntColumn codes;
    private final IntColumn lengths;
    private final IntColumn tailStarts;
    private final long tails;
    private final int tailBytes;
    private final @Nullable Strings patternedTails;

    /** The length that every key has after the prefix, or -1 if they differ. */
    private final int fixedLength;

    /** Opens the column of {@code size} keys at the scanner's position, and moves the scanner past it. */
    public KeyColumn(ByteScanner in, int size) {
        bytes = in.bytes();
        prefix = in.getString();
        int form = in.getUnsignedByte();
        headBytes = form & ~PATTERNED;
        boolean patterned = form != headBytes;
        if (headBytes > Long.BYTES || (patterned && size > Selection.MAX_ROWS)) {
            throw new MalformedDataException("the heads of some keys are too long, or their pattern has too many");
        }
        varying = in.getLong();
        constant = in.getLong();
        codes = IntColumn.read(in, size);
        lengths = IntColumn.read(in, size);
        patternedTails = patterned ? Strings.read(in, size) : null;
        tailStarts = patterned ? lengths : IntColumn.read(in, size);
        tailBytes = patterned ? 0 : in.getCount(in.remaining());
        fixedLength = lengths.isConstant() ? (int) lengths.get(0) : -1;
        tails = patterned ? 0 : in.skip((long) tailBytes + Long.BYTES);
    }

    public static long head(byte[] key, int from, int to, int headBytes) {
        return Words.head(key, from, to) & (-1L << (Long.SIZE - Byte.SIZE * headBytes));
    }

    public static long code(long head, long varying) {
        return Long.compress(head, varying) ^ Long.MIN_VALUE;
    }

    /**
     * The index of the first key that is at least {@code key[0, length)}, or the size.
     *
     * @param scratch {@link IntColumn#SCRATCH_BYTES} that the search may overwrite
     */
    public int lowerBound(byte[] key, int length, byte[] scratch) {
        int order = Arrays.compareUnsigned(key, 0, Math.min(length, prefix.length), prefix, 0, prefix.length);
        if (order != 0) {
            return order < 0 ? 0 : codes.size;
        }
        long head = head(key, prefix.length, length, headBytes);
        long foreignBit = Long.highestOneBit((head ^ constant) & ~varying);
        if (foreignBit != 0) {
            // No key has this head. It sorts before or after all that agree with it above the foreign bit.
            boolean after = (head & foreignBit) != 0;
            long code = after ? code(head | (foreignBit - 1), varying) + 1 : code(head & -foreignBit, varying);
            return firstCodeFrom(code, scratch);
        }
        long code = code(head, varying);
        int low = firstCodeFrom(code, scratch);
        if (low == codes.size || codes.get(low) != code || compareAfterHead(low, key, length) >= 0) {
            return low;
        }
        int high = code == Long.MAX_VALUE ? codes.size : firstCodeFrom(code + 1, scratch);
        for (low++; low < high; ) {
            int middle = (low + high) >>> 1;
            if (compareAfterHead(middle, key, length) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Gives the lower bound of a code, clamped to the column in case the codes are malformed and do not ascend. */
    private int firstCodeFrom(long code, byte[] scratch) {
        return Math.clamp(codes.lowerBound(code, scratch), 0, codes.size);
    }

    /** Compares the key at {@code index} with one that has the same prefix and the same padded head. */
    private int compareAfterHead(int index, byte[] key, int length) {
        int mine = fixedLength >= 0 ? fixedLength : (int) lengths.get(index);
        int theirs = length - prefix.length;
        if (mine <= headBytes || theirs <= headBytes) {
            return mine - theirs;
        }
        if (patternedTails != null) {
            ByteSink tail = new ByteSink();
            patternedTails.appendTo(index, tail);
            return Arrays.compareUnsigned(tail.array(), 0, tail.size(), key, prefix.length + headBytes, length);
        }
        long tailStart = fixedLength >= 0 ? (long) index * (mine - headBytes) : tailStarts.get(index);
        return bytes.compare(tails + tailStart, mine - headBytes, key, prefix.length + headBytes, length);
    }

    @Override
    public String toString() {
        return "prefix " + prefix.length + " B, heads " + Long.bitCount(varying) + " bits " + codes.encoding()
                + ", tails " + (patternedTails == null ? tailBytes + " B" : patternedTails);
    }

    /** Rebuilds a column's keys, most quickly in sequence. For one thread. */
    public static final class Reader {
        private final IntReader codes = new IntReader();
        private final IntReader lengths = new IntReader();
        private final IntReader tailStarts = new IntReader();
        private KeyColumn column;
        private byte[] key = new byte[32];
        private boolean holdsPrefix;
        private @Nullable ByteSink joined;

        public Reader(KeyColumn column) {
            this.column = column;
            bind(column);
        }

        /** Starts on a column, or starts afresh after a jump within it. */
        public void bind(KeyColumn newColumn) {
            holdsPrefix &= column == newColumn;
            column = newColumn;
            codes.bind(newColumn.codes);
            if (newColumn.fixedLength < 0) {
                lengths.bind(newColumn.lengths);
                tailStarts.bind(newColumn.tailStarts);
            }
        }

        /** The array that {@link #read} last filled. It is reused, and callers must not change it. */
        public byte[] key() {
            return key;
        }

        /** Rebuilds the key at {@code index} in {@link #key()}, and returns its length. */
        public int read(int index) {
            KeyColumn source = column;
            int headStart = source.prefix.length;
            boolean fixed = source.fixedLength >= 0;
            int length = fixed ? source.fixedLength : (int) lengths.get(index);
            if (source.patternedTails != null) {
                return join(index, length, source.patternedTails);
            }
            if (!holdsPrefix || Integer.compareUnsigned(length, key.length - headStart - Long.BYTES) > 0) {
                startKey(length);
            }
            Words.putLong(key, headStart, headOf(index));
            int tailLength = length - source.headBytes;
            if (tailLength > 0) {
                long tail = source.tails + (fixed ? (long) index * tailLength : tailStarts.get(index));
                source.bytes.copyShort(tail, key, headStart + source.headBytes, tailLength);
            }
            return headStart + length;
        }

        /** Rebuilds a key's head, byte-reversed so that a little-endian store writes it in the key's order. */
        private long headOf(int index) {
            return Long.reverseBytes(Long.expand(codes.get(index) ^ Long.MIN_VALUE, column.varying) | column.constant);
        }

        private int join(int index, int length, Strings tails) {
            ByteSink out = joined == null ? new ByteSink() : joined;
            joined = out;
            out.truncate(0);
            out.put(column.prefix, 0, column.prefix.length).putLong(headOf(index));
            out.truncate(column.prefix.length + Math.clamp(length, 0, column.headBytes));
            tails.appendTo(index, out);
            key = out.array();
            holdsPrefix = false;
            return out.size();
        }

        private void startKey(int length) {
            if (length < 0 || length - column.headBytes > column.tailBytes) {
                throw new MalformedDataException("a key is longer than its column");
            }
            int needed = column.prefix.length + length + Long.BYTES;
            if (needed > key.length) {
                key = new byte[Math.max(needed, 2 * key.length)];
            }
            System.arraycopy(column.prefix, 0, key, 0, column.prefix.length);
            holdsPrefix = true;
        }
    }
}
