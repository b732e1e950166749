package io.colom.engine.state;

import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.run.RunFile;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.MappingRoom;

/**
 * Keeps the number of a store's keyspaces and run files within what the heap and the process's mappings can hold. Each
 * keyspace that is written gets a file at every flush, so thousands of keyspaces make files far faster than their data
 * would. Such a store is <em>crowded</em>: it then compacts each small keyspace into one file, and writers wait for
 * that.
 */
public final class FileLimits {
    /**
     * The heap allowed for each open file and each keyspace. Either takes about 2 KiB, so most of the heap stays free.
     */
    private static final long HEAP_BYTES_PER_FILE = 16 << 10;

    private static final long HEAP_BYTES_PER_KEYSPACE = 16 << 10;

    /** A column takes about 100 bytes, once for its table and again for each of the table's open files. */
    private static final long HEAP_BYTES_PER_COLUMN = 2 << 10;

    private FileLimits() {}

    /** Throws unless a store whose tables have so many columns together may add some more. */
    public static void checkRoomForColumns(long existing, int added) {
        long limit = Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_COLUMN;
        if (added > 0 && existing + added > limit) {
            throw new IllegalStateException("the tables of a store can have one column for every 2 KiB of the heap,"
                    + " which makes " + limit + ": drop some tables, or raise -Xmx");
        }
    }

    /** Throws unless a store with so many keyspaces and tables may create another. */
    public static void checkRoomForKeyspace(int existing) {
        long limit = Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_KEYSPACE;
        if (existing >= limit) {
            throw new IllegalStateException("a store can have one keyspace or table for every 16 KiB of the heap, which"
                    + " makes " + limit + ": drop some, or raise -Xmx");
        }
    }

    /** Throws if the first and last keys of the open files, which stay on the heap, take too much of it for more. */
    public static void checkRoomForBounds(Version version) {
        long bytes = version.files().stream()
                .mapToLong(file -> file.start().length + file.end().length)
                .sum();
        if (bytes > Runtime.getRuntime().maxMemory() / 6) {
            throw new StoreFailure(
                    "the keys are so long that the first and last of each file take a sixth of the heap, so the write"
                            + " was refused: raise -Xmx, or drop a keyspace",
                    null);
        }
    }

    public static boolean isCrowded(FileSystem fs, Version version) {
        return version.fileCount > Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_FILE
                || fs.mappingRoom() != MappingRoom.AMPLE;
    }

    /**
     * Throws if another flush might find no room for its files, though every compaction that could help has been made.
     * While mappings are scarce, small files are held in memory instead, and may take a quarter of the budget.
     */
    public static void checkRoomForFlush(StoreSettings settings, Version version) {
        MappingRoom room = settings.fs().mappingRoom();
        if (room == MappingRoom.EXHAUSTED
                || (room == MappingRoom.SCARCE
                        && version.files().stream()
                                        .mapToLong(RunFile::copiedBytes)
                                        .sum()
                                > settings.resources().budget().limitBytes() / 4)) {
            throw new StoreFailure(
                    "the stores of this process have nearly as many files as it may map, so the write was refused: drop"
                            + " keyspaces or close stores, or raise vm.max_map_count and then -Dcolom.maxMappings",
                    null);
        }
    }
}
