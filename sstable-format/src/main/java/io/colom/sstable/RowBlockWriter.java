package io.colom.sstable;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Lz4Encoder;
import io.colom.run.BlockWriter;
import io.colom.run.Entry;
import io.colom.run.PageWriter;
import io.colom.run.Value;
import io.colom.run.WriteOptions;
import java.io.IOException;
import java.util.Arrays;

/** Writes the blocks that {@link SstableFormat} describes. */
final class RowBlockWriter implements BlockWriter {
    private static final int RESTART_ROWS = 16;

    /**
     * The bytes of rows after which a restart point comes early, since a search misses the cache on each long row that
     * it steps over.
     */
    private static final int RESTART_BYTES = 512;

    /** After this many blocks in a row fail to shrink, only one in {@link #RETRY_BLOCKS} is tried. */
    private static final int PATIENCE = 8;

    private static final int RETRY_BLOCKS = 64;

    private final int blockBytes;
    private final boolean compress;
    private final Lz4Encoder encoder = new Lz4Encoder();
    private final ByteSink restarts = new ByteSink();
    private final ByteSink rows = new ByteSink();
    private final ByteSink stored = new ByteSink();
    private final ByteSink compressed = new ByteSink();
    private final ByteSink lastKey = new ByteSink();
    private int lastRow;
    private int lastRestart;
    private int rowsSinceRestart;
    private long incompressibleBlocks;

    RowBlockWriter(WriteOptions options) {
        blockBytes = SstableFormat.blockBytes(options);
        compress = options.compress();
    }

    @Override
    public boolean hasRoomFor(int keyLength, int valueLength) {
        return (long) rows.size() + keyLength + valueLength <= blockBytes;
    }

    @Override
    public void add(Entry entry, int tag, long sequence, Value value) {
        lastRow = rows.size();
        int shared = 0;
        if (lastRow == 0 || rowsSinceRestart == RESTART_ROWS || lastRow - lastRestart >= RESTART_BYTES) {
            restarts.putShort(lastRow);
            lastRestart = lastRow;
            rowsSinceRestart = 0;
        } else {
            int mismatch = Arrays.mismatch(lastKey.array(), 0, lastKey.size(), entry.key, 0, entry.keyLength);
            shared = mismatch < 0 ? entry.keyLength : mismatch;
        }
        rowsSinceRestart++;
        int unshared = entry.keyLength - shared;
        int valueLength = value.valueLength();
        rows.putByte(tag
                | (sequence == 0 ? 0 : SstableFormat.HAS_SEQUENCE)
                | (entry.expiry == Entry.NEVER ? 0 : SstableFormat.HAS_EXPIRY));
        rows.putVarint(shared).putVarint(unshared).putVarint(valueLength);
        if (sequence != 0) {
            rows.putVarint(sequence);
        }
        if (entry.expiry != Entry.NEVER) {
            rows.putVarint(entry.expiry);
        }
        int valueStart = rows.put(entry.key, shared, unshared).skip(valueLength);
        value.copyValue(rows.array(), valueStart);
        lastKey.truncate(shared);
        lastKey.put(entry.key, shared, unshared);
    }

    @Override
    public void markLastHasOlder() {
        rows.array()[lastRow] |= Entry.HAS_OLDER;
    }

    @Override
    public void finishBlock(PageWriter out) throws IOException {
        stored.putByte(SstableFormat.STORED)
                .putShort(restarts.size() / Short.BYTES)
                .put(restarts);
        if (worthTrying()) {
            stored.put(rows);
            compressed.putByte(SstableFormat.LZ4).putInt(stored.size() - 1);
            encoder.compressBlock(stored.array(), 1, stored.size(), compressed);
            boolean shrank = Lz4Encoder.savesEnough(stored.size(), compressed.size());
            out.write(shrank ? compressed : stored);
            incompressibleBlocks = shrank ? 0 : incompressibleBlocks + 1;
        } else {
            out.write(stored);
            out.write(rows);
            incompressibleBlocks++;
        }
        restarts.clear();
        rows.clear();
        stored.clear();
        compressed.clear();
    }

    private boolean worthTrying() {
        return compress
                && stored.size() + rows.size() <= Lz4Encoder.MAX_INPUT_BYTES
                && (incompressibleBlocks < PATIENCE || incompressibleBlocks % RETRY_BLOCKS == 0);
    }
}
