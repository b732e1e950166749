package io.colom.cli.rocks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * Tells damage from a torn end in a write-ahead log or a manifest. RocksDB takes a wrong length, a stretch of zeros, or
 * any damage to a recycled log for the end of the file, and drops the records behind it without a word.
 *
 * <pre>
 * A file is blocks of 32 KiB, and no record crosses a block's end. Little-endian:
 *   0  u32  masked CRC-32C of all from the type on
 *   4  u16  length of the payload
 *   6  u8   type
 *   7  u32  the log's number, only in the types of logs that can be recycled
 *      ...  payload
 * </pre>
 */
final class RocksLogCheck {
    private static final int BLOCK_BYTES = 32 << 10;
    private static final int LENGTH = 4;
    private static final int TYPE = 6;
    private static final int NUMBER = 7;
    private static final int HEADER_BYTES = 7;
    private static final int RECYCLABLE_HEADER_BYTES = 11;
    private static final int CRC_MASK = 0xa282ead8;

    private final int number;
    private final ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final CRC32C crc = new CRC32C();
    private boolean recyclable;

    private RocksLogCheck(long number) {
        this.number = (int) number;
    }

    /** Throws if the file's records stop anywhere but at its end, at a torn last record, or at an older log's bytes. */
    static void check(Path file) throws IOException {
        String digits = String.valueOf(file.getFileName()).replaceAll("[^0-9]", "");
        try (FileChannel channel = FileChannel.open(file)) {
            long offset = new RocksLogCheck(Long.parseLong(digits)).findDamage(channel);
            if (offset >= 0) {
                throw new IOException("cannot read " + file + ": it is damaged at offset " + offset
                        + ", and the writes from there on would be lost");
            }
        }
    }

    /** The offset of the damage, or -1. */
    private long findDamage(FileChannel channel) throws IOException {
        long stop = -1;
        for (long start = 0; read(channel, start); start += BLOCK_BYTES) {
            int at = 0;
            if (stop < 0) {
                while (isRecord(at)) {
                    recyclable |= isRecyclable(at);
                    at += size(at);
                }
                // A block's last bytes are padding if no header fits there.
                if (BLOCK_BYTES - at < (recyclable ? RECYCLABLE_HEADER_BYTES : HEADER_BYTES)) {
                    continue;
                }
                stop = start + at;
                if (isDamagedRecord(at)) {
                    return stop;
                }
            }
            for (; at < block.limit(); at++) {
                if (isRecord(at)) {
                    return stop;
                }
            }
        }
        return -1;
    }

    private boolean read(FileChannel channel, long start) throws IOException {
        block.clear();
        int read = 0;
        while (read >= 0 && block.hasRemaining()) {
            read = channel.read(block, start + block.position());
        }
        return block.flip().hasRemaining();
    }

    /** Whether a whole and sound record of this log, and not of the file's earlier use, begins here. */
    private boolean isRecord(int at) {
        if (!isWholeAndOurs(at)) {
            return false;
        }
        crc.reset();
        crc.update(block.array(), at + TYPE, size(at) - TYPE);
        return block.getInt(at) == Integer.rotateRight((int) crc.getValue(), 15) + CRC_MASK;
    }

    private boolean isWholeAndOurs(int at) {
        if (at + HEADER_BYTES > block.limit() || at + size(at) > block.limit()) {
            return false;
        }
        return isRecyclable(at) ? block.getInt(at + NUMBER) == number : !recyclable && isPlain(at);
    }

    /** Whether what is no record was one: it has all of its bytes, or is sound but for one bit of its header. */
    private boolean isDamagedRecord(int at) {
        boolean damaged = isWholeAndOurs(at) && isRecyclable(at);
        for (int i = at + LENGTH; i < Math.min(at + RECYCLABLE_HEADER_BYTES, block.limit()); i++) {
            byte found = block.get(i);
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                block.put(i, (byte) (found ^ (1 << bit)));
                damaged |= isRecord(at);
            }
            block.put(i, found);
        }
        return damaged;
    }

    private int size(int at) {
        return (isRecyclable(at) ? RECYCLABLE_HEADER_BYTES : HEADER_BYTES) + block.getChar(at + LENGTH);
    }

    /** The four fragments of a batch; the compression; the sizes of timestamps; the log before this one. */
    private boolean isPlain(int at) {
        return switch (Byte.toUnsignedInt(block.get(at + TYPE))) {
            case 1, 2, 3, 4, 9, 10, 130 -> true;
            default -> false;
        };
    }

    /** The same with the log's number, which the record of the compression never has. */
    private boolean isRecyclable(int at) {
        return switch (Byte.toUnsignedInt(block.get(at + TYPE))) {
            case 5, 6, 7, 8, 11, 131 -> true;
            default -> false;
        };
    }
}
