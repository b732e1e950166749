package io.colom.cli.input;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Bytes that can be read more than once, and that are unpacked if they are gzip. */
public final class Source implements Closeable {
    static final int BUFFER_BYTES = 1 << 16;

    private final String name;
    private final FileChannel file;
    private final Progress progress;

    private Source(String name, FileChannel file, Progress progress) {
        this.name = name;
        this.file = file;
        this.progress = progress;
    }

    public static Source of(Path path, Progress progress) throws IOException {
        if (Files.isDirectory(path)) {
            throw new InputException(path + " is a folder, not a file");
        }
        if (Files.isRegularFile(path)) {
            return new Source(path.toString(), FileChannel.open(path), progress);
        }
        try (InputStream pipe = Files.newInputStream(path)) {
            return spool(path.toString(), pipe, progress);
        }
    }

    /** Copies a stream to a temporary file, which the system removes even if this process is killed. */
    public static Source spool(String name, InputStream stream, Progress progress) throws IOException {
        FileChannel file = FileChannel.open(Files.createTempFile("colom-import-", null), READ, WRITE, DELETE_ON_CLOSE);
        try {
            OutputStream copy = Channels.newOutputStream(file);
            byte[] buffer = new byte[BUFFER_BYTES];
            for (int count; (count = stream.read(buffer)) >= 0; ) {
                copy.write(buffer, 0, count);
                long mebibytes = file.position() >> 20;
                progress.update(() -> "reading " + name + ": " + mebibytes + " MiB");
            }
            return new Source(name, file, progress);
        } catch (IOException e) {
            file.close();
            throw new IOException("cannot copy " + name + " to a temporary file: " + e.getMessage(), e);
        }
    }

    String name() {
        return name;
    }

    /** Starts a pass, which progress messages call {@code activity}. The stream supports marks. */
    InputStream open(String activity) throws IOException {
        InputStream bytes = new BufferedInputStream(new Pass(activity, file.size()), BUFFER_BYTES);
        bytes.mark(2);
        boolean gzip = (bytes.read() | bytes.read() << 8) == GZIPInputStream.GZIP_MAGIC;
        bytes.reset();
        try {
            return gzip ? new BufferedInputStream(new Unpacked(bytes), BUFFER_BYTES) : bytes;
        } catch (EOFException | ZipException e) {
            throw damaged(e);
        }
    }

    private InputException damaged(IOException cause) {
        return new InputException(name + " is a gzip file that is damaged or cut short", cause);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private final class Unpacked extends GZIPInputStream {
        Unpacked(InputStream packed) throws IOException {
            super(packed, BUFFER_BYTES);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            try {
                return super.read(into, offset, length);
            } catch (EOFException | ZipException e) {
                throw damaged(e);
            }
        }
    }

    private final class Pass extends InputStream {
        private final String activity;
        private final long sizeBytes;
        private long position;

        Pass(String activity, long sizeBytes) {
            this.activity = activity;
            this.sizeBytes = sizeBytes;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = file.read(ByteBuffer.wrap(into, offset, length), position);
            if (count > 0) {
                position += count;
                progress.update(() -> activity + ": " + 100 * position / Math.max(sizeBytes, position) + "%");
            }
            return count;
        }
    }
}
