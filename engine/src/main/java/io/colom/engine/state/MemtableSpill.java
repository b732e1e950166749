package io.colom.engine.state;

import io.colom.memtable.Memtable;
import io.colom.run.fs.MappedFile;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/**
 * A mapped copy of a flushed memtable's memory, piece after piece, each at a multiple of eight bytes. Only the process
 * that wrote it ever reads it, so it is never synced, and it is unlinked as soon as the system allows.
 */
final class MemtableSpill {
    private static final int BUFFER_BYTES = 64 << 10;

    private MemtableSpill() {}

    /**
     * Copies a memtable into a new file, and has its later reads go there. If that fails, the memtable is as it was.
     */
    static void spill(Memtable memtable, StoreFolder folder, Path path) throws IOException {
        MappedFile mapped;
        try {
            try (WritableFile out = folder.fs().create(path)) {
                byte[] buffer = new byte[BUFFER_BYTES];
                memtable.relocate(piece -> append(piece, buffer, out));
            }
            mapped = folder.fs().map(path);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } finally {
            folder.discard(path);
        }
        memtable.alsoOnClose(() -> {
            mapped.close();
            folder.discard(path); // Windows deletes no file while it is mapped.
        });
        memtable.relocate(new Slicer(mapped.bytes().segment()));
    }

    private static MemorySegment append(MemorySegment piece, byte[] buffer, WritableFile out) {
        try {
            for (long at = 0; at < piece.byteSize(); at += buffer.length) {
                int length = (int) Math.min(buffer.length, piece.byteSize() - at);
                MemorySegment.copy(piece, ValueLayout.JAVA_BYTE, at, buffer, 0, length);
                out.append(buffer, 0, (int) padded(length));
            }
            return piece;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static long padded(long bytes) {
        return Math.ceilDiv(bytes, Long.BYTES) * Long.BYTES;
    }

    /** Gives the mapped copy of each piece of a memtable. It must be asked in the order in which they were written. */
    private static final class Slicer implements UnaryOperator<MemorySegment> {
        private final MemorySegment file;
        private long offset;

        Slicer(MemorySegment file) {
            this.file = file;
        }

        @Override
        public MemorySegment apply(MemorySegment piece) {
            MemorySegment copy = file.asSlice(offset, piece.byteSize());
            offset += padded(piece.byteSize());
            return copy;
        }
    }
}
