package io.colom.run.fs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A write-ahead log file whose appends are copies into mapped windows, with no system call. It grows a window at a
 * time.
 */
final class MappedLogFile implements LogFile {
    private static final int FIRST_WINDOW_BYTES = 64 << 10;
    private static final int MAX_WINDOW_BYTES = 4 << 20;

    /**
     * The file is filled with zeros a page at a time. Filled in larger pieces, it would be cached in larger pages, and
     * each sync would write a whole one.
     */
    private static final byte[] ZERO_PAGE = new byte[4096];

    /** Whether syncing a file is known to cover what was written through its mappings, as it is only on Linux. */
    private static final boolean SYNC_COVERS_MAPPINGS = LocalFileSystem.OS.startsWith("linux");

    private final Path path;
    private final PlainFile file;
    private final List<MemorySegment> windows = new CopyOnWriteArrayList<>();
    private final ReentrantLock unmapLock = new ReentrantLock();
    private Mappings mappings = new Mappings();
    private long sizeBytes;
    private int nextWindow;
    private MemorySegment window = MemorySegment.NULL;
    private long used;

    MappedLogFile(Path path) throws IOException {
        this.path = path;
        file = PlainFile.create(path);
    }

    @Override
    public void append(byte[] source, int from, int length) throws IOException {
        for (int done = 0; done < length; ) {
            if (used == window.byteSize()) {
                enterNextWindow();
            }
            int part = (int) Math.min(length - done, window.byteSize() - used);
            MemorySegment.copy(source, from + done, window, ValueLayout.JAVA_BYTE, used, part);
            used += part;
            done += part;
        }
    }

    private void enterNextWindow() throws IOException {
        if (nextWindow == windows.size()) {
            // Zeros go first, so that a full disk is an exception here and not a fault in the mapping.
            long windowBytes = Math.clamp(sizeBytes, FIRST_WINDOW_BYTES, MAX_WINDOW_BYTES);
            for (long filled = 0; filled < windowBytes; filled += ZERO_PAGE.length) {
                file.append(ZERO_PAGE, 0, ZERO_PAGE.length);
            }
            windows.add(mappings.mapForWriting(path, sizeBytes, windowBytes));
            sizeBytes += windowBytes;
        }
        window = windows.get(nextWindow++);
        used = 0;
    }

    @Override
    public void sync() throws IOException {
        if (!SYNC_COVERS_MAPPINGS) {
            unmapLock.lock();
            try {
                windows.forEach(MemorySegment::force);
            } catch (UncheckedIOException e) {
                throw new IOException(e.getMessage(), e);
            } finally {
                unmapLock.unlock();
            }
        }
        file.sync();
    }

    @Override
    public void rewind() {
        nextWindow = 0;
        window = MemorySegment.NULL;
        used = 0;
    }

    @Override
    public void truncate() throws IOException {
        unmap();
        file.truncate();
    }

    @Override
    public void close() throws IOException {
        unmap();
        file.close();
    }

    private void unmap() {
        rewind();
        unmapLock.lock();
        try {
            if (!windows.isEmpty()) {
                windows.clear();
                mappings.close();
                mappings = new Mappings();
            }
            sizeBytes = 0;
        } finally {
            unmapLock.unlock();
        }
    }
}
