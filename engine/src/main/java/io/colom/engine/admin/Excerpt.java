package io.colom.engine.admin;

import io.colom.compaction.OutputFiles;
import io.colom.compaction.Recoding;
import io.colom.engine.base.Formats;
import io.colom.engine.base.StoreClock;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.merge.Recoder;
import io.colom.engine.read.RangeCursor;
import io.colom.engine.read.ReadPath;
import io.colom.engine.store.Store;
import io.colom.records.Layout;
import io.colom.run.Aging;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import io.colom.run.FileId;
import io.colom.run.Owner;
import io.colom.run.RunFile;
import io.colom.run.RunFileAudit;
import io.colom.run.RunFileWriter;
import io.colom.run.WriteOptions;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.ReadableFile;
import io.colom.run.fs.WritableFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a table on their way to another store: {@link #MAGIC}, and then a VEST run file without a filter. The
 * run lies in a temporary file until this is closed. For one thread.
 */
public final class Excerpt implements Closeable {
    public static final String MAGIC = "CoLoMxpt";
    private static final int BUFFER_BYTES = 64 << 10;

    private final Store store;
    private final FileSystem fs;
    private final List<Path> paths = new ArrayList<>();
    private @Nullable RunFile run;

    public Excerpt(Store store) {
        this.store = store;
        fs = store.settings().fs();
    }

    /**
     * Sends the rows of a range in at most {@code maxBytes}, and gives their number. It sends nothing if the range has
     * none, or if it throws because they do not fit.
     */
    public long send(int table, byte[] start, byte[] end, long maxBytes, OutputStream out) throws IOException {
        WriteOptions options;
        FileId id;
        try (RangeCursor rows = store.reads().cursor(ReadPath.PRESENT, StoreClock.NOW, table, start, end);
                WritableFile file = newFile()) {
            options = optionsOf(table);
            RunFileWriter writer = new RunFileWriter(file, Formats.VEST, options);
            Entry put = new Entry();
            put.tag = EntryKind.PUT.code();
            for (boolean found = rows.first(); found; found = rows.next()) {
                put.key = rows.key();
                put.keyLength = put.key.length;
                writer.add(put, 0, rows.stored());
            }
            if (put.keyLength == 0) {
                return 0;
            }
            id = writer.finish(0);
        }
        RunFile file = shrink(open(id), table, options, maxBytes - MAGIC.length());
        out.write(MAGIC.getBytes(StandardCharsets.US_ASCII));
        byte[] buffer = new byte[BUFFER_BYTES];
        try (ReadableFile source = file.openForReading()) {
            for (long at = 0; at < file.sizeBytes(); at += buffer.length) {
                int length = (int) Math.min(buffer.length, file.sizeBytes() - at);
                source.read(at, buffer, 0, length);
                out.write(buffer, 0, length);
            }
        }
        return file.summary().entries();
    }

    private WriteOptions optionsOf(int table) {
        Owner owner = new Owner(
                store.reads().config(table).name,
                store.reads().config(table).definition.layout());
        return store.settings()
                .writeOptions()
                .forKeyspace(owner, Aging.BY_EXPIRY, 0)
                .withoutFilter();
    }

    private RunFile shrink(RunFile whole, int table, WriteOptions options, long maxBytes) throws IOException {
        Layout layout = Objects.requireNonNull(options.layout());
        Recoder recoder = store.tables().recoderOf(table);
        RunFile file = whole;
        while (file.sizeBytes() > maxBytes) {
            // Aiming a little lower spares a second recoding, and its error, for the last few bytes.
            Recoding plan =
                    new Recoding(List.of(file), layout, file.sizeBytes() - maxBytes + maxBytes / 64, Long.MAX_VALUE);
            if (plan.files().isEmpty()) {
                throw new StoreFailure(
                        "the rows do not fit in " + (maxBytes + MAGIC.length()) + " bytes: they need "
                                + (file.sizeBytes() + MAGIC.length())
                                + (layout.isLossy()
                                        ? " within the greatest errors of their columns"
                                        : ", and their table has no lossy column"),
                        null);
            }
            file = recoder.recode(plan, file, new OutputFiles.Created(0, newFile()), options, this::open, () -> false);
        }
        return file;
    }

    /** Reads an excerpt to its end, checks all of it, and gives its run; or null if the stream is empty. */
    public @Nullable RunFile receive(InputStream in) throws IOException {
        byte[] magic = in.readNBytes(MAGIC.length());
        if (magic.length == 0) {
            return null;
        } else if (!Arrays.equals(magic, MAGIC.getBytes(StandardCharsets.US_ASCII))) {
            throw new IllegalArgumentException("the input is no excerpt of a table");
        }
        byte[] buffer = new byte[BUFFER_BYTES];
        try (WritableFile file = newFile()) {
            for (int length; (length = in.read(buffer)) >= 0; ) {
                file.append(buffer, 0, length);
            }
        }
        RunFile file = open(RunFile.identify(fs, paths.getLast()));
        RunFileAudit.verify(file);
        if (file.summary().layout() == null || !file.summary().hasOnlyPuts()) {
            throw new IllegalArgumentException("the input is no excerpt of a table: it holds more than rows");
        }
        return file;
    }

    private WritableFile newFile() throws IOException {
        paths.add(fs.createTemporaryFile());
        return fs.openToAppend(paths.getLast());
    }

    /** Opens the latest file as the run, and removes the one before. */
    private RunFile open(FileId id) throws IOException {
        StoreSettings settings = store.settings();
        discardAllBut(1);
        run = RunFile.open(
                fs, paths.getLast(), id, Formats.ALL, settings.resources().budget());
        return run;
    }

    private void discardAllBut(int kept) throws IOException {
        if (run != null) {
            run.close();
        }
        while (paths.size() > kept) {
            fs.delete(paths.removeFirst());
        }
    }

    @Override
    public void close() throws IOException {
        discardAllBut(0);
    }
}
