package io.colom.engine.state;

import io.colom.engine.base.DebugLog;
import io.colom.run.fs.ReadableFile;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/**
 * A file for what a query cannot keep in memory. For one thread at a time. It is never synced, and is unlinked as soon
 * as the system allows, so a crash leaves nothing behind that the next opening does not delete.
 */
public final class QuerySpill implements AutoCloseable {
    private final StoreFolder folder;
    private final Path path;
    private final WritableFile writer;
    private final ReadableFile reader;

    private QuerySpill(StoreFolder folder, Path path, WritableFile writer, ReadableFile reader) {
        this.folder = folder;
        this.path = path;
        this.writer = writer;
        this.reader = reader;
    }

    /** Creates a file in a store's folder. Like a put, it must leave the disk's reserve free. */
    public static QuerySpill inStore(StoreFolder folder, DiskSpace disk) throws IOException {
        long reserveBytes = disk.reserveBytes();
        return create(folder, folder.newSpillPath(), file -> disk.guard(file, reserveBytes, "a query's spill file"));
    }

    /** Creates a file in the system's temporary folder, for a store that is read-only. */
    public static QuerySpill elsewhere(StoreFolder folder) throws IOException {
        return create(folder, folder.fs().createTemporaryFile(), file -> file);
    }

    private static QuerySpill create(StoreFolder folder, Path path, UnaryOperator<WritableFile> guard)
            throws IOException {
        try {
            WritableFile writer = folder.fs().create(path);
            try {
                return new QuerySpill(
                        folder, path, guard.apply(writer), folder.fs().open(path));
            } catch (IOException e) {
                writer.close();
                throw e;
            }
        } finally {
            folder.discard(path);
        }
    }

    public void append(byte[] source, int from, int length) throws IOException {
        writer.append(source, from, length);
    }

    public void read(long offset, byte[] target, int at, int length) throws IOException {
        reader.read(offset, target, at, length);
    }

    @Override
    public void close() {
        try (reader) {
            writer.close();
        } catch (IOException e) {
            DebugLog.note("cannot close " + path, e);
        }
        folder.discard(path); // Windows deletes no file while it is open.
    }
}
