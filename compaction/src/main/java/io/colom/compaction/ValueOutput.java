package io.colom.compaction;

import io.colom.run.Entry;
import io.colom.run.FileId;
import io.colom.run.RunFileWriter;
import io.colom.run.Value;
import io.colom.run.ValueFormat;
import io.colom.run.ValueRefs;
import io.colom.run.WriteOptions;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes the large values that a flush or a compaction takes out of its run, as value files. For one thread. */
public final class ValueOutput implements Closeable {
    private final WriteOptions options;
    private final int leastBytes;
    private final long fileBytes;
    private final long heapBytes;
    private final OutputFiles files;
    private final Entry entry = new Entry();

    private OutputFiles.@Nullable Created file;
    private @Nullable RunFileWriter writer;
    private int ordinal;

    /**
     * Makes an output for values of {@code leastBytes} or more, that ends a file when it has {@code fileBytes}, or
     * when its index and its list of ids take {@code heapBytes} to build.
     *
     * @param ofRun the options of the run that refers to the values
     */
    public ValueOutput(WriteOptions ofRun, int leastBytes, long fileBytes, long heapBytes, OutputFiles files) {
        options = ofRun.withoutFilter();
        this.leastBytes = leastBytes;
        this.fileBytes = fileBytes;
        this.heapBytes = heapBytes;
        this.files = files;
        entry.key = new byte[Long.BYTES];
        entry.keyLength = Long.BYTES;
    }

    /** Adds a put to a run's file: as a reference if its value is large or is separated already. */
    void put(Entry put, long sequence, Value value, RunFileWriter run) throws IOException {
        long id = value.separatedId();
        int length = value.valueLength();
        if (id != Value.NOT_SEPARATED) {
            run.addReference(put, sequence, id, length, value.separatedBytes());
        } else if (length < leastBytes) {
            run.add(put, sequence, value);
        } else {
            separate(put, sequence, value, run);
        }
    }

    private void separate(Entry put, long sequence, Value value, RunFileWriter run) throws IOException {
        if (writer != null && isFull(writer)) {
            finish();
        }
        if (file == null || writer == null) {
            file = files.create();
            writer = new RunFileWriter(file.file(), ValueFormat.INSTANCE, options);
            ordinal = 0;
        }
        long id = ValueRefs.idOf(file.number(), ordinal++);
        ValueRefs.keyOf(id, entry.key);
        run.addReference(put, sequence, id, value.valueLength(), writer.addLargeValue(entry, value));
    }

    private boolean isFull(RunFileWriter current) {
        return current.sizeBytes() >= fileBytes
                || current.heapBytes() >= heapBytes
                || ordinal == ValueRefs.VALUES_PER_BATCH;
    }

    /** Ends the current file, if there is one. */
    void finish() throws IOException {
        if (file != null && writer != null) {
            FileId id = writer.finish(file.number());
            close();
            files.finished(id);
        }
    }

    /** Closes the file that is being written, finished or not. */
    @Override
    public void close() throws IOException {
        OutputFiles.Created open = file;
        file = null;
        writer = null;
        if (open != null) {
            open.file().close();
        }
    }
}
