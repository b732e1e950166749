package io.colom.engine.state;

import io.colom.compaction.Tree;
import io.colom.engine.base.StoreFailure;
import io.colom.memtable.Memtable;
import io.colom.run.RunFile;
import io.colom.run.fs.Volume;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a store from filling its disk so far that it could no longer compact to free space. Thread-safe.
 *
 * <p>Of the volume's free space, some is <em>owed</em> to the flushes of this process's memtables; the rest is
 * <em>spare</em>. Compactions may use all that is spare. Puts and loads must leave a <em>reserve</em> of it, enough to
 * take deletions and then to purge the largest file.
 */
public final class DiskSpace {
    /** What is never spare: room for a manifest, a sync mark and the first windows of two logs. */
    private static final long FLOOR_BYTES = 256 << 10;

    private static final long MIN_DELETION_BYTES = 512 << 10;
    private static final long MAX_DELETION_BYTES = 64 << 20;
    private static final long MIN_FILE_BYTES = 256 << 10;

    /** A file takes at most this share of the free space, so that the reserve stays small on a small disk. */
    private static final int FILES_IN_FREE_SPACE = 16;

    /** The overhead of a run file: its last block, and its entry in the manifest and in the manifest's next draft. */
    private static final long BYTES_PER_FILE = 5 << 10;

    private static final int BYTES_BETWEEN_CHECKS = 128 << 10;

    /** The stores of this process that take writes. The flushes of those on one volume draw on the same free space. */
    private static final Set<DiskSpace> WRITERS = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final Volume volume;

    private volatile @Nullable Versions versions;
    private volatile LongSupplier owedToFeed = () -> 0;

    /** A write, a load or a compaction has been refused for lack of disk space. The store is unharmed. */
    public static final class Full extends StoreFailure {
        private static final long serialVersionUID = 1;

        private Full(String message) {
            super(message, null);
        }
    }

    public DiskSpace(StoreFolder folder) {
        this.folder = folder.path();
        volume = folder.fs().volumeOf(folder.path());
    }

    /** Counts a store's memtables, and what its feed will copy, as owed, until it {@linkplain #leave leaves}. */
    public void join(Versions ofStore, LongSupplier feedBytes) {
        owedToFeed = feedBytes;
        versions = ofStore;
        WRITERS.add(this);
    }

    public void leave() {
        WRITERS.remove(this);
    }

    /** The free space that no flush needs. It is negative if something else has taken space that flushes need. */
    public long spareBytes() {
        long owed = FLOOR_BYTES;
        for (DiskSpace writer : WRITERS) {
            Versions writerVersions = writer.versions;
            if (writerVersions != null && writer.volume.equals(volume)) {
                owed += flushBytes(writerVersions.current()) + writer.owedToFeed.getAsLong();
            }
        }
        return volume.usableBytes() - owed;
    }

    /**
     * An upper bound on the bytes that flushing a version's memtables writes, since an entry is smaller in a run than
     * in a memtable.
     */
    private static long flushBytes(Version version) {
        long bytes = 0;
        for (Memtable memtable : version.memtables()) {
            bytes += memtable.sizeBytes() + BYTES_PER_FILE * Math.min(memtable.keyCount(), version.keyspaceLimit());
        }
        return bytes;
    }

    /** The spare space that puts and loads must leave. */
    public long reserveBytes() {
        Versions own = versions;
        List<RunFile> files = own == null ? List.of() : own.current().files();
        long largest = files.stream().mapToLong(RunFile::sizeBytes).max().orElse(0);
        return largest + Math.clamp(Tree.sizeBytes(files) / 16, MIN_DELETION_BYTES, MAX_DELETION_BYTES);
    }

    /** The size at which a new file should end, given the size that its tree asks for. */
    public long fileBytes(long wanted) {
        return Math.min(wanted, Math.max(MIN_FILE_BYTES, volume.usableBytes() / FILES_IN_FREE_SPACE));
    }

    /** Wraps a file so that its appends throw {@link Full} instead of leaving less than {@code keptBytes} spare. */
    public WritableFile guard(WritableFile file, long keptBytes, String user) {
        return new WritableFile() {
            private long uncheckedBytes = BYTES_BETWEEN_CHECKS;

            @Override
            public void append(byte[] source, int from, int length) throws IOException {
                uncheckedBytes += length;
                if (uncheckedBytes >= BYTES_BETWEEN_CHECKS) {
                    uncheckedBytes = 0;
                    if (spareBytes() - length < keptBytes) {
                        throw refusal(user);
                    }
                }
                file.append(source, from, length);
            }

            @Override
            public void sync() throws IOException {
                file.sync();
            }

            @Override
            public void close() throws IOException {
                file.close();
            }
        };
    }

    public Full refusal(String user) {
        return new Full(
                "there is no space left for " + user + " on the disk of " + folder + ": the store keeps the last "
                        + Math.ceilDiv(volume.usableBytes(), 1 << 10) + " KiB for its own work. Delete entries, drop a"
                        + " keyspace or free some space, and try again");
    }
}
