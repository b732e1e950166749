package io.colom.engine.feed;

import io.colom.engine.base.DebugLog;
import io.colom.engine.base.SizeLimits;
import io.colom.engine.log.Batch;
import io.colom.engine.log.RecordWriter;
import io.colom.engine.manifest.FeedState.Segment;
import io.colom.engine.state.DiskSpace;
import io.colom.records.Keys;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import io.colom.run.fs.WritableFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/**
 * The segment in which the change feed keeps a bulk load. A load has no limit on its size and a commit must fit the
 * heap, so its puts are cut into parts, each with a sequence number. For one thread at a time.
 */
public final class LoadSegment implements Closeable {
    private static final int PART_BYTES = Math.min(8 << 20, SizeLimits.BATCH_BYTES / 16);
    private static final int READ_AHEAD_BYTES = 64 << 10;

    private final SegmentFiles files;
    private final long number;
    private final WritableFile file;
    private final RecordWriter writer;
    private long parts;
    private boolean offered;

    LoadSegment(SegmentFiles files, DiskSpace disk) throws IOException {
        this.files = files;
        number = files.begin();
        try {
            file = disk.guard(files.logs.fs().create(files.path(number)), disk.reserveBytes(), "this load");
        } catch (IOException | RuntimeException e) {
            files.discard(number);
            throw e;
        }
        writer = new RecordWriter(file, files.logs.header(number), 0);
    }

    /** Adds a part, which is an encoded batch of puts and deletions in one keyspace. */
    public void append(Batch part) throws IOException {
        writer.append(++parts, 0, part.array(), part.sizeBytes());
    }

    /** Adds all entries of a load's run, if it has one, as writes to a keyspace. That makes at least one part. */
    public void appendAll(List<Run> loaded, int keyspace) throws IOException {
        Batch part = new Batch();
        for (Run run : loaded) {
            try (RunCursor cursor = RunCursor.streaming(run, READ_AHEAD_BYTES)) {
                for (boolean found = cursor.seek(Keys.START); found; found = cursor.nextKey()) {
                    if (part.count() > 0 && part.sizeBytes() + cursor.valueLength() > PART_BYTES) {
                        append(part);
                        part.clear();
                    }
                    part.add(
                            cursor.entry.kind(), keyspace, cursor.entry.copyKey(), cursor.value(), cursor.entry.expiry);
                }
            }
        }
        append(part);
    }

    public long parts() {
        return parts;
    }

    /** Makes the file and its name durable, and ends the writing. */
    public void finish() throws IOException {
        file.sync();
        file.close();
        files.logs.fs().syncFolder(files.logs.folder());
    }

    /** Describes the file for the manifest's next edit, during the committer's turn that makes it. */
    Segment offer(long millis, long lastSequence) {
        offered = true;
        files.release(number);
        return new Segment(number, number, writer.sizeBytes(), millis, lastSequence, parts);
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            DebugLog.note("cannot close the segment of a load", e);
        }
        if (!offered) {
            files.discard(number);
        }
    }
}
