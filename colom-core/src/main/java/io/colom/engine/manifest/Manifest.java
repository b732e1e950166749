package io.colom.engine.manifest;

import io.colom.codecs.ByteScanner;
import io.colom.codecs.ByteSink;
import io.colom.codecs.MalformedDataException;
import io.colom.engine.log.FileHeader;
import io.colom.engine.log.RecordReader;
import io.colom.engine.log.RecordWriter;
import io.colom.run.DamagedFileException;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.WritableFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The file that says what a store consists of: a record with the whole store, and then one for each {@link Edit}. For
 * one thread at a time.
 *
 * <p>The first record is written under another name and renamed into place, so it is never torn. A closed store's
 * manifest has no other, and so any damage to it is seen as damage.
 */
public final class Manifest implements Closeable {
    public static final String NAME = "MANIFEST";
    public static final String DRAFT_NAME = "MANIFEST.tmp";

    private static final long SEQUENCE = 1;
    private static final byte[] NO_EDIT = {};
    private static final long MIN_REWRITE_BYTES = 16 << 10;

    private final FileSystem fs;
    private final Path folder;
    private final long storeId;
    private Edit state;
    private @Nullable Appender appender;

    /** How much of the file is on disk. The record that vouches for the last edit is not, until the next is. */
    private long syncedBytes;

    private record Appender(WritableFile file, RecordWriter writer, long rewriteAtBytes) {}

    /** A manifest that is not on disk until it is {@linkplain #rewrite rewritten}. */
    public Manifest(FileSystem fs, Path folder, long storeId, Edit state) {
        this.fs = fs;
        this.folder = folder;
        this.storeId = storeId;
        this.state = state;
    }

    public static Manifest load(FileSystem fs, Path folder) throws IOException {
        Edit[] state = {Edit.NOTHING};
        long storeId = read(fs, folder.resolve(NAME), edit -> state[0] = state[0].then(edit));
        return new Manifest(fs, folder, storeId, state[0]);
    }

    /** Hands each edit of a manifest file to {@code edits}, and returns the store's id. */
    public static long read(FileSystem fs, Path path, Consumer<Edit> edits) throws IOException {
        try (RecordReader reader = new RecordReader(fs, path)) {
            FileHeader header = reader.readHeader();
            if (header == null || header.magic() != FileHeader.MANIFEST || !reader.next(header)) {
                throw new DamagedFileException(path, reader.end(), "it was altered or cut short, or is no manifest");
            }
            Edit edit;
            do {
                try {
                    edit = Edit.decode(new ByteScanner(reader.payload(), 0, reader.length()));
                } catch (MalformedDataException e) {
                    throw DamagedFileException.undecodable(path, reader.offset(), e);
                }
                edits.accept(edit);
            } while (nextEdit(reader, header));
            if (!edit.logsLive() && reader.end() < reader.fileBytes()) {
                throw new DamagedFileException(path, reader.end(), "bytes follow the record of a clean close");
            }
            reader.checkTailIsTorn(header);
            return header.storeId();
        }
    }

    private static boolean nextEdit(RecordReader reader, FileHeader header) throws IOException {
        boolean found = reader.next(header);
        return (found && reader.length() == 0) ? reader.next(header) : found;
    }

    public long storeId() {
        return storeId;
    }

    /** The whole store, as of the last change that succeeded. */
    public Edit state() {
        return state;
    }

    /** Makes a change durable. If this throws, the file holds the state before it or the state after. */
    public void commit(Edit change) throws IOException {
        Appender open = appender;
        if (open == null || open.writer.sizeBytes() > open.rewriteAtBytes) {
            rewrite(state.then(change));
            return;
        }
        // After a failure nothing may be appended behind what may be half a record.
        appender = null;
        try {
            appendAndSync(open.writer, open.file, syncedBytes, change);
            syncedBytes = open.writer.sizeBytes();
            // This vouches for the edit, so that damage to it cannot pass for a torn tail.
            open.writer.append(SEQUENCE, syncedBytes, NO_EDIT, 0);
        } catch (IOException | RuntimeException e) {
            open.file.close();
            throw e;
        }
        appender = open;
        state = state.then(change);
    }

    /** Replaces the file with one that holds just {@code whole}. */
    public void rewrite(Edit whole) throws IOException {
        close();
        Path draft = folder.resolve(DRAFT_NAME);
        FileHeader header = new FileHeader(FileHeader.MANIFEST, storeId, 0);
        try (WritableFile file = fs.create(draft)) {
            RecordWriter writer = new RecordWriter(file, header, 0);
            appendAndSync(writer, file, 0, whole);
            syncedBytes = writer.sizeBytes();
        }
        fs.rename(draft, folder.resolve(NAME));
        fs.syncFolder(folder);
        if (whole.logsLive()) {
            WritableFile file = fs.openToAppend(folder.resolve(NAME));
            appender = new Appender(
                    file, new RecordWriter(file, header, syncedBytes), MIN_REWRITE_BYTES + 4 * syncedBytes);
        }
        // Last, because a caller that is told of a failure does not apply the change, and may make it again.
        state = whole;
    }

    /** Writes and syncs a manifest that holds just {@code whole}, under any name. */
    public static void write(FileSystem fs, Path path, long storeId, Edit whole) throws IOException {
        try (WritableFile file = fs.create(path)) {
            appendAndSync(new RecordWriter(file, new FileHeader(FileHeader.MANIFEST, storeId, 0), 0), file, 0, whole);
        }
    }

    private static void appendAndSync(RecordWriter writer, WritableFile file, long synced, Edit edit)
            throws IOException {
        ByteSink encoded = edit.encode();
        writer.append(SEQUENCE, synced, encoded.array(), encoded.size());
        file.sync();
    }

    /** Reads the file back, and checks it. After a failed change it may hold that change or not. */
    public void verify() throws IOException {
        if (appender == null) {
            read(fs, folder.resolve(NAME), _ -> {});
        } else {
            appender.writer.verify(fs, folder.resolve(NAME));
        }
    }

    @Override
    public void close() throws IOException {
        Appender open = appender;
        appender = null;
        if (open != null) {
            open.file.close();
        }
    }
}
