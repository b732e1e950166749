package io.colom.engine.feed;

import io.colom.engine.log.BatchReader;
import io.colom.engine.log.FileHeader;
import io.colom.engine.log.LogFiles;
import io.colom.engine.log.RecordReader;
import io.colom.engine.manifest.FeedState;
import io.colom.engine.manifest.FeedState.Segment;
import io.colom.engine.state.RunFiles;
import io.colom.engine.state.StoreFolder;
import io.colom.run.DamagedFileException;
import io.colom.run.fs.ReadableFile;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * Writes and deletes the files of the change feed. Thread-safe.
 *
 * <p>A write-ahead log is copied to a segment by its flush, before the manifest drops it. So a write pays nothing for
 * the feed, and the two logs are still reused. The copy is byte for byte, and so keeps the checksums of the original.
 */
public final class SegmentFiles {
    private static final String SUFFIX = ".changes";
    private static final Pattern NAME = Pattern.compile("[0-9]{6,18}\\.changes");
    private static final int COPY_BYTES = 128 << 10;

    final LogFiles logs;
    private final RunFiles numbers;
    private final StoreFolder folder;
    private final InstantSource clock;

    /** The segments that this store has, or may have left, on disk. */
    private final Set<Long> created = ConcurrentHashMap.newKeySet();

    /** The segments that are being written, or are waiting for their commit. */
    private final Set<Long> pending = ConcurrentHashMap.newKeySet();

    public SegmentFiles(RunFiles numbers, long storeId, InstantSource clock) {
        this.numbers = numbers;
        this.clock = clock;
        folder = numbers.folder;
        logs = folder.logs(storeId);
    }

    Path path(long number) {
        return folder.path().resolve(String.format(Locale.ROOT, "%06d", number) + SUFFIX);
    }

    /** Takes on the segments that are in the folder, so that {@link #sweep} deletes those that a crash has left. */
    public void takeStock() throws IOException {
        for (String name : folder.fs().list(folder.path())) {
            if (NAME.matcher(name).matches()) {
                created.add(Long.parseLong(name.substring(0, name.length() - SUFFIX.length())));
            }
        }
    }

    /** Numbers a new segment, which no sweep deletes until it is {@linkplain #release released}. */
    long begin() {
        long number = numbers.takeNumber();
        pending.add(number);
        created.add(number);
        return number;
    }

    /** Leaves it to the manifest whether a segment stays. */
    public void release(long number) {
        pending.remove(number);
    }

    /** Deletes a segment that no manifest can name. */
    void discard(long number) {
        folder.discard(path(number));
        pending.remove(number);
    }

    /** Deletes the segments that a state does not name. The manifest must have just been synced with that state. */
    public void sweep(FeedState state) {
        if (created.size() > state.segments().size()) {
            Set<Long> unnamed = new HashSet<>(created);
            unnamed.removeAll(pending);
            state.segments().forEach(segment -> unnamed.remove(segment.number()));
            unnamed.stream().filter(number -> folder.tryToDelete(path(number))).forEach(created::remove);
        }
    }

    /** Copies the records of some logs, up to a sequence number, to segments. It reads them to find their ends. */
    public List<Segment> archive(long firstLog, long lastLog, long lastSequence) throws IOException {
        List<Segment> segments = new ArrayList<>();
        try {
            for (long log = firstLog; log <= lastLog; log++) {
                long bytes = 0;
                long last = 0;
                try (RecordReader reader = new RecordReader(folder.fs(), logs.path(log))) {
                    FileHeader header = logs.header(log);
                    BatchReader writes = new BatchReader();
                    reader.reload();
                    while (reader.next(header) && reader.sequence() > 0 && reader.sequence() <= lastSequence) {
                        bytes = reader.end();
                        last = reader.sequence() - 1;
                        for (writes.over(reader.payload(), 0, reader.length()); writes.next(); ) {
                            last++;
                        }
                    }
                }
                if (bytes > 0) {
                    segments.add(copy(log, bytes, last, clock.millis()));
                }
            }
            return segments;
        } catch (IOException | RuntimeException | Error e) {
            segments.forEach(segment -> discard(segment.number()));
            throw e;
        }
    }

    /** Copies the first bytes of a log, whose writes are no later than {@code millis}, to a segment, durably. */
    Segment copy(long log, long bytes, long lastSequence, long millis) throws IOException {
        long number = begin();
        try (ReadableFile source = folder.fs().open(logs.path(log));
                WritableFile target = folder.fs().create(path(number))) {
            byte[] buffer = new byte[(int) Math.min(bytes, COPY_BYTES)];
            for (long done = 0; done < bytes; done += buffer.length) {
                int length = (int) Math.min(buffer.length, bytes - done);
                source.read(done, buffer, 0, length);
                target.append(buffer, 0, length);
            }
            target.sync();
            folder.fs().syncFolder(folder.path());
        } catch (IOException | RuntimeException | Error e) {
            discard(number);
            throw e;
        }
        return new Segment(number, log, bytes, millis, lastSequence, 0);
    }

    /** Reads a segment back, and throws unless all of it is sound. */
    void verify(Segment segment) throws IOException {
        try (RecordReader reader = new RecordReader(folder.fs(), path(segment.number()))) {
            FileHeader header = logs.header(segment.log());
            boolean sound = header.equals(reader.readHeader());
            while (sound && reader.end() < Math.max(segment.sizeBytes(), reader.fileBytes())) {
                sound = reader.next(header);
            }
            if (!sound) {
                throw new DamagedFileException(
                        path(segment.number()), reader.end(), "retained commits are cut off or fail their checksum");
            }
        }
    }
}
