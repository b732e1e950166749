package io.colom.cli.rocks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads the one property of a block-based table that FIFO compaction goes by and RocksDB's Java API hides. RocksDB must
 * have opened the file before, which checks the blocks that are read here.
 *
 * <p>The footer leads to the meta-index block, and that to the properties block. Neither is compressed. Each is sorted
 * entries of three varints (the bytes shared with the key before, the other key bytes, the value bytes), key and value.
 */
final class SstProperties {
    private static final int FOOTER_BYTES = 53;
    private static final int FOOTER_VERSION = 41;
    private static final int FOOTER_META_INDEX_BYTES = 13;
    private static final int BLOCK_TRAILER_BYTES = 5;

    /** From this format version on, the meta-index lies just before the footer, which holds only its size. */
    private static final int FIRST_WITHOUT_HANDLES = 6;

    private SstProperties() {}

    /** When a file's newest key was written, in seconds since 1970, or 0 if the file does not say. */
    static long newestKeyTime(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            long footerOffset = channel.size() - FOOTER_BYTES;
            ByteBuffer footer = read(channel, footerOffset, FOOTER_BYTES);
            int size = footer.getInt(FOOTER_META_INDEX_BYTES);
            ByteBuffer metaIndex = footer.getInt(FOOTER_VERSION) >= FIRST_WITHOUT_HANDLES
                    ? read(channel, footerOffset - BLOCK_TRAILER_BYTES - size, size)
                    : follow(channel, footer.position(1));
            ByteBuffer handle = find(metaIndex, "rocksdb.properties");
            ByteBuffer time = handle == null ? null : find(follow(channel, handle), "rocksdb.newest.key.time");
            return time == null ? 0 : varint(time);
        }
    }

    /** Reads the block that a handle, an offset and a size, points to. */
    private static ByteBuffer follow(FileChannel channel, ByteBuffer handle) throws IOException {
        return read(channel, varint(handle), (int) varint(handle));
    }

    private static ByteBuffer read(FileChannel channel, long offset, int size) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
        while (bytes.hasRemaining()) {
            if (channel.read(bytes, offset + bytes.position()) < 0) {
                throw new EOFException("a table file of the source has been cut short");
            }
        }
        return bytes.flip();
    }

    /** The block, placed at a key's value, or null. Every file has the key or a later one. */
    private static @Nullable ByteBuffer find(ByteBuffer block, String wanted) {
        String key = "";
        int valueBytes = 0;
        while (key.compareTo(wanted) < 0) {
            block.position(block.position() + valueBytes);
            int shared = (int) varint(block);
            byte[] rest = new byte[(int) varint(block)];
            valueBytes = (int) varint(block);
            block.get(rest);
            key = key.substring(0, shared) + new String(rest, ISO_8859_1);
        }
        return key.equals(wanted) ? block : null;
    }

    private static long varint(ByteBuffer bytes) {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes.get();
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }
}
