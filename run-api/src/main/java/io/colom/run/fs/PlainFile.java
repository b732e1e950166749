package io.colom.run.fs;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A file written with one system call for each append. */
final class PlainFile implements LogFile {
    /** The most bytes for one read or write, since the JDK copies them through native memory of the same size. */
    static final int MAX_CALL_BYTES = 256 << 10;

    private final RandomAccessFile file;

    /**
     * A channel used only for syncs. Unlike {@code FileDescriptor.sync}, its force also empties the drive's cache on
     * macOS.
     */
    private final AsynchronousFileChannel syncChannel;

    PlainFile(Path path, StandardOpenOption... options) throws IOException {
        syncChannel = AsynchronousFileChannel.open(path, options);
        try {
            file = new RandomAccessFile(path.toFile(), "rw");
            file.seek(file.length());
        } catch (IOException e) {
            syncChannel.close();
            throw e;
        }
    }

    static PlainFile create(Path path) throws IOException {
        return new PlainFile(
                path, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
    }

    @Override
    public void append(byte[] source, int from, int length) throws IOException {
        for (int done = 0; done < length; done += MAX_CALL_BYTES) {
            file.write(source, from + done, Math.min(MAX_CALL_BYTES, length - done));
        }
    }

    @Override
    public void sync() throws IOException {
        syncChannel.force(false);
    }

    @Override
    public void rewind() throws IOException {
        seek(0);
    }

    /** Makes the next append write at an offset. */
    void seek(long offset) throws IOException {
        file.seek(offset);
    }

    @Override
    public void truncate() throws IOException {
        file.setLength(0);
    }

    @Override
    public void close() throws IOException {
        try (syncChannel) {
            file.close();
        }
    }
}
