package io.colom.cli.input;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.colom.engine.admin.Excerpt;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;

/** Bytes that can be read more than once, and that are unpacked if they are gzip. */
public final class Source implements Closeable {
    static final int BUFFER_BYTES = 1 << 16;

    private static final String GZIP_MAGIC = "1f8b";
    private static final String PARQUET_MAGIC = "5041523115";
    private static final String EXCERPT_MAGIC =
            HexFormat.of().formatHex(Excerpt.MAGIC.getBytes(StandardCharsets.US_ASCII));
    private static final Map<String, String> OTHER_FILES = Map.of(
            "504b0304",
            "a ZIP archive or an Excel workbook",
            "d0cf11e0",
            "an Excel workbook",
            PARQUET_MAGIC,
            "a Parquet file in gzip or under another --format",
            EXCERPT_MAGIC,
            "an excerpt in gzip or among other files",
            "53514c69746520666f726d6174203300",
            "an SQLite database",
            "255044462d",
            "a PDF document",
            "28b52ffd",
            "compressed with zstd",
            "fd377a58",
            "compressed with xz",
            "425a6839314159",
            "compressed with bzip2");

    private final String name;
    private final Progress progress;

    /** The copy of a stream. A file has none, and is open only during a pass, so that an import can take thousands. */
    private final @Nullable FileChannel copy;

    private boolean isGzip;

    private Source(String name, @Nullable FileChannel copy, Progress progress) {
        this.name = name;
        this.copy = copy;
        this.progress = progress;
    }

    public static Source of(Path path, Progress progress) throws IOException {
        if (Files.isDirectory(path)) {
            throw new InputException(path + " is a folder, not a file");
        }
        try (InputStream bytes = Files.newInputStream(path)) {
            return Files.isRegularFile(path)
                    ? new Source(path.toString(), null, progress)
                    : spool(path.toString(), bytes, progress);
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

    public String name() {
        return name;
    }

    /** Starts a pass, which progress messages call {@code activity}. The stream supports marks. */
    InputStream open(String activity) throws IOException {
        InputStream packed = new BufferedInputStream(new Pass(activity), BUFFER_BYTES);
        try {
            isGzip = hexOfStart(packed).startsWith(GZIP_MAGIC);
            InputStream bytes = isGzip
                    ? new BufferedInputStream(
                            GzipCompressorInputStream.builder()
                                    .setInputStream(packed)
                                    .setDecompressConcatenated(true)
                                    .get(),
                            BUFFER_BYTES)
                    : packed;
            String start = hexOfStart(bytes);
            OTHER_FILES.forEach((magic, what) -> {
                if (start.startsWith(magic)) {
                    throw new InputException(
                            name + " is " + what + "; import reads Parquet, and CSV, TSV and JSON, plain or in gzip");
                }
            });
            return bytes;
        } catch (IOException | InputException e) {
            packed.close();
            throw e instanceof InputException refusal ? refusal : unreadable(e);
        }
    }

    /** Whether it starts with Parquet's magic number and then a field of Thrift, as no text does. */
    boolean isParquet() throws IOException {
        try (InputStream bytes = new BufferedInputStream(new Pass("reading"))) {
            return hexOfStart(bytes).startsWith(PARQUET_MAGIC);
        }
    }

    /** Whether it is what {@code export --size} writes. */
    public boolean isExcerpt() throws IOException {
        try (InputStream bytes = new BufferedInputStream(new Pass("reading"))) {
            return hexOfStart(bytes).startsWith(EXCERPT_MAGIC);
        }
    }

    public InputStream openExcerpt() throws IOException {
        return new Pass("loading");
    }

    /** Starts a pass that may go to any position, and takes the bytes as they are. */
    Pass openSeekable(String activity) throws IOException {
        return new Pass(activity);
    }

    private static String hexOfStart(InputStream bytes) throws IOException {
        bytes.mark(16);
        String hex = HexFormat.of().formatHex(bytes.readNBytes(16));
        bytes.reset();
        return hex;
    }

    /** Puts the failure of a pass's stream into words. */
    InputException unreadable(Exception cause) {
        return new InputException(
                name + (isGzip ? " is a gzip file that is damaged or cut short" : " cannot be read: " + cause), cause);
    }

    @Override
    public void close() throws IOException {
        if (copy != null) {
            copy.close();
        }
    }

    final class Pass extends InputStream {
        private final String activity;
        private final FileChannel file;
        final long sizeBytes;
        long position;

        Pass(String activity) throws IOException {
            this.activity = activity;
            file = copy == null ? FileChannel.open(Path.of(name)) : copy;
            sizeBytes = file.size();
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

        @Override
        public void close() throws IOException {
            if (copy == null) {
                file.close();
            }
        }
    }
}
