package io.colom.sstable;

import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.records.Keys;
import io.colom.run.BlockCursor;
import io.colom.run.Blocks;
import io.colom.run.Entry;
import io.colom.run.WriteOptions;
import java.util.Arrays;

/** Reads the blocks that {@link SstableFormat} describes. */
final class RowBlockCursor implements BlockCursor {
    private final Entry entry;
    private final RowBlockLoader block = new RowBlockLoader();
    private byte[] key = new byte[32];
    private int restartCount;
    private long rows;

    /** The offset of the current row. The next begins at {@code value + valueLength}. */
    private long row;

    private long value;
    private int valueLength;

    /** The read position within a row's header. After the header, that is where the row's key begins. */
    private long position;

    private int shared;
    private int unshared;

    RowBlockCursor(Entry entry) {
        this.entry = entry;
    }

    @Override
    public void open(Blocks blocks, int index) {
        block.load(blocks, index);
        restartCount = block.bytes.getUnsignedShort(block.start);
        rows = block.start + Short.BYTES * (1L + restartCount);
        if (restartCount == 0 || rows >= block.end) {
            throw new MalformedDataException("a block has no rows");
        }
        entry.useKeyBuffer(key);
    }

    @Override
    public void first() {
        readRestart(0);
    }

    @Override
    public void last() {
        readUpTo(restartCount - 1, block.end);
    }

    @Override
    public boolean seek(byte[] bound) {
        // Find the last restart whose key is less than the bound, or else the first.
        int low = 0;
        int high = restartCount - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            readHeader(restart(middle));
            if (block.bytes.compare(position, unshared, bound, 0, bound.length) < 0) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        readRestart(low);
        while (entry.compareKey(bound) < 0) {
            if (!next()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean next() {
        long following = value + valueLength;
        if (following == block.end) {
            return false;
        }
        readRow(following);
        return true;
    }

    @Override
    public boolean previous() {
        if (row == rows) {
            return false;
        }
        int restart = restartCount - 1;
        while (restart > 0 && restart(restart) >= row) {
            restart--;
        }
        long following = row;
        readUpTo(restart, following);
        if (value + valueLength != following) {
            throw new MalformedDataException("the restarts of a block are not among its rows");
        }
        return true;
    }

    @Override
    public int valueLength() {
        return valueLength;
    }

    @Override
    public void copyValue(byte[] target, int at) {
        block.copyValue(value, target, at, valueLength);
    }

    @Override
    public boolean isHalfFull(WriteOptions options) {
        return block.end - rows >= SstableFormat.blockBytes(options) / 2;
    }

    @Override
    public String describe() {
        return (block.end - rows) + " B of rows, " + restartCount + " restarts, "
                + (block.wasCompressed ? "LZ4" : "not compressed");
    }

    private long restart(int index) {
        return rows + block.bytes.getUnsignedShort(block.start + Short.BYTES * (1L + index));
    }

    private void readRestart(int index) {
        entry.keyLength = 0;
        readRow(restart(index));
    }

    /** Moves from a restart to the row that ends at {@code end}. */
    private void readUpTo(int restart, long end) {
        readRestart(restart);
        while (value + valueLength < end) {
            readRow(value + valueLength);
        }
    }

    private void readRow(long offset) {
        readHeader(offset);
        int keyLength = shared + unshared;
        value = position + unshared;
        if (shared > entry.keyLength || value + valueLength > block.end) {
            throw new MalformedDataException("a row does not fit its block");
        }
        if (keyLength + Long.BYTES > key.length) {
            key = Arrays.copyOf(key, 2 * keyLength + Long.BYTES);
            entry.key = key;
        }
        block.bytes.copyShort(position, key, shared, unshared);
        entry.keyLength = keyLength;
        row = offset;
    }

    private void readHeader(long offset) {
        long word = block.bytes.getLong(offset);
        int tag = (int) word;
        if ((word & 0x80_00_80_80_00L) == 0 || (word & 0x80_80_80_00L) == 0) {
            // The usual row: both parts of the key under 128 bytes, and the value under 16 KiB.
            shared = tag >>> 8 & 0x7F;
            unshared = tag >>> 16 & 0x7F;
            int longValue = tag >>> 31;
            valueLength = (tag >>> 24 & 0x7F) | ((int) (word >>> 25) & 0x3F80 & -longValue);
            position = offset + 4 + longValue;
        } else {
            position = offset + 1;
            shared = readLength(Keys.MAX_BYTES);
            unshared = readLength(Keys.MAX_BYTES);
            valueLength = readLength(Integer.MAX_VALUE);
        }
        entry.tag = tag & SstableFormat.ENTRY_TAG_MASK;
        entry.sequence = (tag & SstableFormat.HAS_SEQUENCE) == 0 ? 0 : readVarint();
        entry.expiry = (tag & SstableFormat.HAS_EXPIRY) == 0 ? Entry.NEVER : readVarint();
    }

    private int readLength(int max) {
        long length = readVarint();
        if (length < 0 || length > max) {
            throw new MalformedDataException("a row cannot have a part of " + length + " bytes");
        }
        return (int) length;
    }

    private long readVarint() {
        Bytes bytes = block.bytes;
        long word = bytes.getLong(position);
        long lastByte = ~word & 0x8080_8080_8080_8080L;
        long low = Long.compress(word & (lastByte ^ (lastByte - 1)), 0x7F7F_7F7F_7F7F_7F7FL);
        if (lastByte != 0) {
            position += (Long.numberOfTrailingZeros(lastByte) + 1) >>> 3;
            return low;
        }
        int ninth = bytes.getUnsignedByte(position + Long.BYTES);
        position += Long.BYTES + 1 + (ninth >>> 7);
        return low | (long) ninth << 56; // The ninth byte's high bit doubles as the value's.
    }
}
