package io.colom.tests.fuzz;

import static io.colom.testkit.store.StoreFixture.FOLDER;

import io.colom.Colom;
import io.colom.Format;
import io.colom.MergeOperator;
import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.engine.log.FileHeader;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.RecordReader;
import io.colom.engine.log.RecordWriter;
import io.colom.engine.manifest.Manifest;
import io.colom.run.fs.WritableFile;
import io.colom.table.Type;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Profiles;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/**
 * The log, the manifest or a file of the change feed of a store that was killed. An input is a series of records,
 * each a signed varint sequence number, a varint count of synced bytes and a string; what is left over is the file's
 * tail.
 */
final class RecordDecoder extends SmallStore {
    private final MemoryFileSystem sound;
    private final Path path;
    private final FileHeader header;
    private final ByteSink sample = new ByteSink();

    RecordDecoder(String partOfName, boolean hasFeed) {
        super(Format.VEST);
        try (StoreFixture store = new StoreFixture()) {
            // Closing records what it has learned of its use.
            write(
                    store.openWithoutThreads(builder ->
                            builder.costProfile(Profiles.HASTY).mergeOperator("default", MergeOperator.append())),
                    false,
                    30,
                    1);
            store.db().compact();
            Colom db = store.openWithoutThreads(this::options);
            db.retainChanges(hasFeed ? Duration.ofDays(1) : null);
            for (int stride = 9; stride < 12; stride++) {
                db.flush();
                write(db, false, 30, stride);
                write(db, true, 30, stride);
            }
            db.table("t").addColumn("more", Type.INT);
            sound = store.fs().afterKill();
        }
        try {
            String log = LogFiles.name(Manifest.load(sound, FOLDER).state().firstLog());
            path = FOLDER.resolve(
                    log.contains(partOfName)
                            ? log
                            : sound.list(FOLDER).stream()
                                    .filter(name -> name.endsWith(partOfName))
                                    .max(Comparator.naturalOrder())
                                    .orElseThrow());
            header = readSample();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private FileHeader readSample() throws IOException {
        try (RecordReader reader = new RecordReader(sound, path)) {
            FileHeader found = reader.readHeader();
            while (reader.next(found)) {
                sample.putSignedVarint(reader.sequence()).putVarint(0);
                sample.putVarint(reader.length()).put(reader.payload(), 0, reader.length());
            }
            return found;
        }
    }

    @Override
    public List<byte[]> samples() {
        return List.of(sample.toArray());
    }

    @Override
    MemoryFileSystem diskWith(byte[] input) throws IOException {
        MemoryFileSystem disk = sound.afterKill();
        ByteScanner in = Samples.scan(input, false);
        try (WritableFile file = disk.create(path)) {
            RecordWriter writer = new RecordWriter(file, header, 0);
            try {
                while (in.remaining() > 0) {
                    long sequence = in.getSignedVarint();
                    long synced = in.getVarint();
                    byte[] payload = in.getString();
                    writer.append(sequence, synced, payload, payload.length);
                }
            } catch (MalformedDataException e) {
                file.append(input, (int) in.position(), (int) in.remaining());
            }
        }
        return disk;
    }
}
