package io.colom.query.memory;

import io.colom.codecs.bytes.ByteSink;
import io.colom.query.value.Block;
import io.colom.query.value.BlockBuilder;
import io.colom.query.value.DataType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A list of blocks that stay in memory while there is room, and otherwise go to a spill file. Any threads may add to
 * it; once they have, any may read it.
 */
public final class RowBuffer {
    private static final long MIN_BLOCK_BYTES = 16 << 10;
    private static final long MAX_BLOCK_BYTES = 512 << 10;

    public final List<DataType> types;
    private final QueryMemory memory;
    private final List<Page> pages = new ArrayList<>();
    private long rows;
    private long heapBytes;
    private long keptBytes;

    /** Where a block is: in memory, or else at an offset of the spill file. */
    private record Page(@Nullable Block block, long offset, int length, int checksum, int rows) {}

    public RowBuffer(List<DataType> types, QueryMemory memory) {
        this.types = types;
        this.memory = memory;
    }

    /** Makes a builder, for one thread, that adds its blocks to this buffer. */
    public BlockBuilder newBuilder() {
        return new BlockBuilder(types, blockBytes(memory), this::add);
    }

    /** The size of a block of which a few dozen may be held at once. */
    public static long blockBytes(QueryMemory memory) {
        return Math.clamp(memory.limitBytes() / 256, MIN_BLOCK_BYTES, MAX_BLOCK_BYTES);
    }

    public void add(Block block) {
        long bytes = block.heapBytes();
        if (memory.tryKeep(bytes)) {
            add(new Page(block, 0, 0, 0, block.size), bytes);
        } else {
            spill(block);
        }
    }

    /** Adds a block by way of the disk, even if memory has room. */
    public void spill(Block block) {
        ByteSink encoded = new ByteSink((int) Math.min(block.heapBytes() / 2, MAX_BLOCK_BYTES));
        BlockCodec.encode(block, encoded);
        int checksum = checksum(encoded.array(), encoded.size());
        add(new Page(null, memory.spill(encoded), encoded.size(), checksum, block.size), block.heapBytes());
    }

    private synchronized void add(Page page, long bytes) {
        pages.add(page);
        rows += page.rows;
        heapBytes += bytes;
        keptBytes += page.block == null ? 0 : bytes;
    }

    public int blocks() {
        return pages.size();
    }

    public long rows() {
        return rows;
    }

    public int rowsOf(int block) {
        return pages.get(block).rows;
    }

    /** The heap that all blocks would take in memory. */
    public long heapBytes() {
        return heapBytes;
    }

    /** The heap that the spilled blocks would take in memory. */
    public long spilledHeapBytes() {
        return heapBytes - keptBytes;
    }

    public Block read(int block) {
        Page page = pages.get(block);
        if (page.block != null) {
            return page.block;
        }
        byte[] encoded = new byte[page.length];
        memory.readBack(page.offset, encoded);
        if (checksum(encoded, encoded.length) != page.checksum) {
            throw new UncheckedIOException("the disk has changed what the query spilled", new IOException("checksum"));
        }
        return BlockCodec.decode(encoded, types, page.rows);
    }

    /** Reads a block for the last time, and gives back its memory. For one thread at a time for each block. */
    public Block take(int block) {
        Block taken = read(block);
        if (pages.get(block).block != null) {
            pages.set(block, new Page(null, 0, 0, 0, taken.size));
            synchronized (this) {
                keptBytes -= taken.heapBytes();
            }
            memory.release(taken.heapBytes());
        }
        return taken;
    }

    /** Forgets all blocks, and gives back their memory. */
    public synchronized void clear() {
        memory.release(keptBytes);
        pages.clear();
        rows = 0;
        heapBytes = 0;
        keptBytes = 0;
    }

    private static int checksum(byte[] array, int length) {
        CRC32C crc = new CRC32C();
        crc.update(array, 0, length);
        return (int) crc.getValue();
    }
}
