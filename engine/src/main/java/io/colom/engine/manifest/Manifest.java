package io.colom.engine.manifest;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.engine.log.FileHeader;
import io.colom.engine.log.RecordReader;
import io.colom.engine.log.RecordWriter;
import io.colom.engine.log.SyncMarkWriter;
import io.colom.run.DamagedFileException;
import io.colom.run.Origin;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.ReadableFile;
import io.colom.run.fs.WritableFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The file that says what a store consists of: a record with the whole {@link StoreState}, and then one for each
 * {@link ManifestEdit}. For one thread at a time, but for {@link #origin}.
 *
 * <p>The first record is written under another name and renamed into place, so it is never torn. A closed store's
 * manifest has no other, and so any damage to it is seen as damage.
 *
 * <p>Every change raises the manifest's revision, which is the sequence number of its record. Run files and the sync
 * mark name a revision, and so show up a manifest that is older than they are.
 */
public final class Manifest implements Closeable {
    public static final String NAME = "MANIFEST";
    public static final String DRAFT_NAME = "MANIFEST.tmp";

    private static final byte[] NO_EDIT = {};

    /** The file's header, and the checksum, length and revision of its first record. */
    private static final int STAMP_BYTES = FileHeader.BYTES + 16;

    private static final long MIN_REWRITE_BYTES = 16 << 10;

    private final FileSystem fs;
    private final Path folder;
    private final long storeId;
    private final SyncMarkWriter marks;

    private volatile StoreState state;
    private long revision;
    private @Nullable Appender appender;

    /**
     * How much of the file is on disk. The empty record that follows the last edit is synced only with the next edit.
     */
    private long syncedBytes;

    /** The last revision that this object has synced, or zero: one that was only read may not be on disk yet. */
    private volatile long syncedRevision;

    /** Everything that a manifest file holds. */
    public record Contents(long storeId, long revision, StoreState state) {}

    private record Appender(WritableFile file, RecordWriter writer, long rewriteAtBytes) {}

    /** A manifest that goes on from these contents. It writes nothing until it is changed. */
    public Manifest(FileSystem fs, Path folder, Contents contents) {
        this.fs = fs;
        this.folder = folder;
        storeId = contents.storeId;
        revision = contents.revision;
        state = contents.state;
        marks = new SyncMarkWriter(fs, folder, storeId, state.timeline());
    }

    /** Reads the manifest of the store in a folder. */
    public static Contents load(FileSystem fs, Path folder) throws IOException {
        return read(fs, folder.resolve(NAME), _ -> {});
    }

    /**
     * What tells one content of a manifest file from any other, without reading it: the file grows with each edit, and
     * a new file begins with a new revision.
     */
    public record Stamp(long sizeBytes, ByteBuffer head) {}

    public static Stamp stamp(FileSystem fs, Path folder) throws IOException {
        try (ReadableFile file = fs.open(folder.resolve(NAME))) {
            long sizeBytes = file.sizeBytes();
            byte[] head = new byte[(int) Math.min(sizeBytes, STAMP_BYTES)];
            file.read(0, head, 0, head.length);
            return new Stamp(sizeBytes, ByteBuffer.wrap(head));
        }
    }

    /** Takes on what another process has written, in a store that is read-only. */
    public void follow(Contents contents) {
        revision = contents.revision;
        state = contents.state;
    }

    /** Reads a manifest file under any name, and shows each of its edits to {@code edits}. */
    public static Contents read(FileSystem fs, Path path, Consumer<ManifestEdit> edits) throws IOException {
        try (RecordReader reader = new RecordReader(fs, path)) {
            FileHeader header = reader.readHeader();
            if (header == null || header.magic() != FileHeader.MANIFEST || !reader.next(header)) {
                throw new DamagedFileException(path, reader.end(), "it was altered or cut short, or is no manifest");
            }
            StoreState state = new StoreState();
            long revision;
            do {
                ManifestEdit edit = decode(reader, header, path);
                edits.accept(edit);
                state.apply(edit);
                revision = reader.sequence();
            } while (nextEdit(reader, header));

            if (!state.logsLive() && reader.end() < reader.fileBytes()) {
                throw new DamagedFileException(path, reader.end(), "bytes follow the record of a clean close");
            }
            reader.checkTailIsTorn(header);
            return new Contents(header.storeId(), revision, state);
        }
    }

    private static ManifestEdit decode(RecordReader reader, FileHeader header, Path path) {
        try {
            return ManifestEdit.decode(new ByteScanner(reader.payload(), 0, reader.length()), header.version());
        } catch (MalformedDataException e) {
            throw DamagedFileException.undecodable(path, reader.offset(), e);
        }
    }

    private static boolean nextEdit(RecordReader reader, FileHeader header) throws IOException {
        boolean found = reader.next(header);
        return (found && reader.length() == 0) ? reader.next(header) : found;
    }

    /** Gives a folder the manifest of a store that is not open, durably. */
    public static void publish(FileSystem fs, Path folder, Contents contents) throws IOException {
        write(fs, folder.resolve(DRAFT_NAME), contents);
        fs.rename(folder.resolve(DRAFT_NAME), folder.resolve(NAME));
        fs.syncFolder(folder);
    }

    /** Writes and syncs a manifest of one record, under any name. */
    public static void write(FileSystem fs, Path path, Contents contents) throws IOException {
        try (WritableFile file = fs.create(path)) {
            RecordWriter writer = new RecordWriter(file, header(contents.storeId), 0);
            appendAndSync(writer, file, contents.revision, 0, contents.state.asEdit());
        }
    }

    private static FileHeader header(long storeId) {
        return new FileHeader(FileHeader.MANIFEST, storeId, 0);
    }

    public long storeId() {
        return storeId;
    }

    /** The store as of the last change that succeeded. The next change may alter it in place. */
    public StoreState state() {
        return state;
    }

    public long revision() {
        return revision;
    }

    /** The origin of a run file that is begun now. Any thread may ask. */
    public Origin origin() {
        return new Origin(storeId, syncedRevision);
    }

    /** The writer of the store's sync mark, which is told of every revision and is closed with the manifest. */
    public SyncMarkWriter marks() {
        return marks;
    }

    /** Makes a change durable. If this throws, the file holds the state before it or the state after. */
    public void commit(ManifestEdit change) throws IOException {
        Appender open = appender;
        if (open == null || open.writer.sizeBytes() > open.rewriteAtBytes) {
            // Only a rewrite makes the logs live, since their files must be there by then.
            rewrite(state.with(state.logsLive() ? change : change.clean()));
            return;
        }
        // After a failure nothing may be appended behind what may be half a record.
        appender = null;
        try {
            appendAndSync(open.writer, open.file, revision + 1, syncedBytes, change);
            syncedBytes = open.writer.sizeBytes();
            // An empty record says that the edit was synced, so that damage to the edit cannot pass for a torn tail.
            open.writer.append(revision + 1, syncedBytes, NO_EDIT, 0);
        } catch (IOException | RuntimeException e) {
            open.file.close();
            throw e;
        }
        appender = open;
        advance(state.apply(change));
    }

    /** Replaces the file with one that holds just {@code next}, which the manifest takes over. */
    public void rewrite(StoreState next) throws IOException {
        closeAppender();
        Path pending = folder.resolve(DRAFT_NAME);
        try (WritableFile file = fs.create(pending)) {
            RecordWriter writer = new RecordWriter(file, header(storeId), 0);
            appendAndSync(writer, file, revision + 1, 0, next.asEdit());
            syncedBytes = writer.sizeBytes();
        } catch (IOException e) {
            discard(pending, e);
            throw e;
        }
        fs.rename(pending, folder.resolve(NAME));
        fs.syncFolder(folder);
        if (next.logsLive()) {
            WritableFile file = fs.openToAppend(folder.resolve(NAME));
            appender = new Appender(
                    file, new RecordWriter(file, header(storeId), syncedBytes), MIN_REWRITE_BYTES + 4 * syncedBytes);
        }
        // The state advances last: a caller that is told of a failure does not apply the change, and may make it again.
        advance(next);
    }

    /** Deletes a draft that could not be finished, since it may hold the last space of a full disk. */
    private void discard(Path draft, IOException failure) {
        try {
            fs.delete(draft);
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
    }

    private void advance(StoreState next) {
        state = next;
        syncedRevision = ++revision;
        marks.noteManifest(revision);
    }

    private static void appendAndSync(
            RecordWriter writer, WritableFile file, long revision, long synced, ManifestEdit edit) throws IOException {
        ByteSink encoded = edit.encode();
        writer.append(revision, synced, encoded.array(), encoded.size());
        file.sync();
    }

    /**
     * Reads the manifest and the sync mark back, and checks them. After a failed commit, the file may hold that edit or
     * not.
     */
    public void verify() throws IOException {
        if (appender != null) {
            appender.writer.verify(fs, folder.resolve(NAME));
        }
        Contents found = load(fs, folder);
        if (found.storeId != storeId || found.revision < revision) {
            throw new DamagedFileException(folder.resolve(NAME), 0, "it has been replaced while the store was open");
        }
        marks.verify();
    }

    private void closeAppender() throws IOException {
        Appender open = appender;
        appender = null;
        if (open != null) {
            open.file.close();
        }
    }

    @Override
    public void close() throws IOException {
        try (marks) {
            closeAppender();
        }
    }
}
