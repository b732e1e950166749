package io.colom.run.fs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A write-ahead log file whose appends are copies into mapped windows, with no system call. It grows a window at a
 * time.
 *
 * <p>Filling a new window with zeros and faulting its pages in costs more than the appends to it. So other threads may
 * {@linkplain #prepareSpace prepare} a spare window, which follows the last. They write only zeros, and only there; and
 * it passes to the appending thread under the same lock that they hold.
 */
final class MappedLogFile implements LogFile {
    private static final int FIRST_WINDOW_BYTES = 64 << 10;
    private static final int MAX_WINDOW_BYTES = 4 << 20;

    /** How much of the spare window one call prepares, which is the most that an append may have to wait for. */
    private static final int STEP_BYTES = 64 << 10;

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
    private MemorySegment window = MemorySegment.NULL;
    private long used;

    /** Guards the fields below, and changes to {@link #windows}. It is taken before {@link #unmapLock}. */
    private final ReentrantLock growthLock = new ReentrantLock();

    private Mappings mappings = new Mappings();
    private long sizeBytes;
    private int nextWindow;
    private @Nullable MemorySegment spare;
    private long filledBytes;
    private long touchedBytes;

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
        growthLock.lock();
        try {
            if (nextWindow == windows.size()) {
                windows.add(spare == null ? mapSpare() : spare);
                sizeBytes += spareBytes();
                forgetSpare();
            }
            window = windows.get(nextWindow++);
            used = 0;
        } finally {
            growthLock.unlock();
        }
    }

    /**
     * Fills or touches some pages of the spare window, once appends have reached the last of a large file's windows.
     */
    @Override
    public boolean prepareSpace() {
        if (growthLock.hasQueuedThreads() || !growthLock.tryLock()) {
            return false;
        }
        try {
            if (sizeBytes < MAX_WINDOW_BYTES || nextWindow < windows.size() || touchedBytes == spareBytes()) {
                return false;
            } else if (filledBytes < spareBytes()) {
                fillSpare(Math.min(filledBytes + STEP_BYTES, spareBytes()));
            } else {
                spare = spare == null ? mapSpare() : spare;
                touchStep(spare);
            }
            return true;
        } catch (IOException leftForTheAppend) {
            return false;
        } finally {
            growthLock.unlock();
        }
    }

    private long spareBytes() {
        return Math.clamp(sizeBytes, FIRST_WINDOW_BYTES, MAX_WINDOW_BYTES);
    }

    private void fillSpare(long upToBytes) throws IOException {
        file.seek(sizeBytes + filledBytes); // A failed write may have left the file's position within a page.
        for (; filledBytes < upToBytes; filledBytes += ZERO_PAGE.length) {
            file.append(ZERO_PAGE, 0, ZERO_PAGE.length);
        }
    }

    /**
     * Maps the spare window. Zeros go first, so that a full disk is an exception here and not a fault in the mapping.
     */
    private MemorySegment mapSpare() throws IOException {
        fillSpare(spareBytes());
        return mappings.mapForWriting(path, sizeBytes, spareBytes());
    }

    /** Takes the page faults that the first append to each page would take. */
    private void touchStep(MemorySegment zeros) {
        for (long end = touchedBytes + STEP_BYTES; touchedBytes < end; touchedBytes += ZERO_PAGE.length) {
            zeros.set(ValueLayout.JAVA_BYTE, touchedBytes, (byte) 0);
        }
    }

    private void forgetSpare() {
        spare = null;
        filledBytes = 0;
        touchedBytes = 0;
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
        growthLock.lock();
        try {
            nextWindow = 0;
            window = MemorySegment.NULL;
            used = 0;
        } finally {
            growthLock.unlock();
        }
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
        growthLock.lock();
        unmapLock.lock();
        try {
            rewind();
            forgetSpare();
            if (!windows.isEmpty()) {
                windows.clear();
                mappings.close();
                mappings = new Mappings();
            }
            sizeBytes = 0;
        } finally {
            unmapLock.unlock();
            growthLock.unlock();
        }
    }
}
