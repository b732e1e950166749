package io.colom.engine.base;

import io.colom.compaction.TreeShape;
import io.colom.run.FilterKind;
import io.colom.run.WriteOptions;
import io.colom.run.fs.FileSystem;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All that a store is opened with.
 *
 * @param ownsResources whether the resources were made for this store alone, and so end with it
 * @param keyspaceOptions by the name of a keyspace or table. It is concurrent, since operators may be given later
 * @param largeValueBytes the length from which a keyspace's values go to value files
 * @param publishStats whether a writer shows its figures to other processes
 */
public record StoreSettings(
        FileSystem fs,
        SharedResources resources,
        boolean ownsResources,
        boolean createIfMissing,
        boolean readOnly,
        StoreClock clock,
        Map<String, KeyspaceOptions> keyspaceOptions,
        TreeShape shape,
        Tuning tuning,
        FilterKind filter,
        boolean compress,
        int largeValueBytes,
        int queryThreads,
        boolean publishStats,
        @Nullable Consumer<Activity> listener) {

    private static final int MIN_BLOCK_BYTES = 1 << 10;
    private static final int MAX_BLOCK_BYTES = 512 << 10;
    private static final long MIN_FILE_HEAP_BYTES = 64 << 10;

    public KeyspaceOptions optionsOf(String name) {
        return keyspaceOptions.getOrDefault(name, KeyspaceOptions.NONE);
    }

    /**
     * The options for writing run files. A compaction holds a block of each input and a few of its output, so the block
     * size is a small part of the memory budget.
     */
    public WriteOptions writeOptions() {
        long blockBytes = Math.min(resources.budget().limitBytes() / 256, shape.memtableBytes() / 16);
        return new WriteOptions(filter, compress, Math.clamp(blockBytes, MIN_BLOCK_BYTES, MAX_BLOCK_BYTES));
    }

    /** The most that the filter and index of a file being written may take. */
    public long fileHeapBytes() {
        return Math.clamp(resources.budget().limitBytes() / 64, MIN_FILE_HEAP_BYTES, 32L << 20);
    }

    /** The memory that a flush or a compaction of so many runs reserves while it works. */
    public long compactionBytes(int inputs, int blockWriters) {
        return (inputs + 2 + 4L * blockWriters) * writeOptions().maxBlockBytes() + 2 * fileHeapBytes();
    }
}
