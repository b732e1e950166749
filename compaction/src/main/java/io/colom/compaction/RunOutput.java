package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.BlockPipeline;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import io.colom.run.FileId;
import io.colom.run.Fragment;
import io.colom.run.RunFileWriter;
import io.colom.run.RunFormat;
import io.colom.run.Value;
import io.colom.run.WriteOptions;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Cuts what a compaction writes into the files of a run: only between keys, and with range deletions cut to match. */
public final class RunOutput implements Closeable {
    /** An open file keeps its bounds on the heap, so very long keys must not make files of only a few keys each. */
    private static final int LEAST_INDEX_KEYS = 32;

    final RunFormat format;
    final WriteOptions options;
    private final long heapBytes;
    private final OutputFiles files;
    private final BlockPipeline blocks;
    private final PendingDeletions deletions = new PendingDeletions();
    private @Nullable ValueOutput values;
    private long fileBytes;
    private long finishedBytes;
    private long firstKeyBytes;
    private OutputFiles.@Nullable Created file;
    private @Nullable RunFileWriter writer;

    /**
     * Makes an output that ends a file when it has {@code fileBytes}, or more in a very long run, or when its filter,
     * index and range deletions take {@code heapBytes} to build.
     */
    public RunOutput(RunFormat format, WriteOptions options, long fileBytes, long heapBytes, OutputFiles files) {
        this(format, options, fileBytes, heapBytes, files, null);
    }

    /** Makes an output that shares the encoding of blocks with a {@code helper}, if there is one. */
    public RunOutput(
            RunFormat format,
            WriteOptions options,
            long fileBytes,
            long heapBytes,
            OutputFiles files,
            @Nullable Executor helper) {
        this.format = format;
        this.options = options;
        this.fileBytes = fileBytes;
        this.heapBytes = heapBytes;
        this.files = files;
        blocks = new BlockPipeline(format, options, helper);
    }

    /**
     * Says which range deletions, by their sequence numbers, are in force from a key on. That key must be greater than
     * all keys and bounds so far.
     */
    void deleteFrom(byte[] key, List<Long> sequences) throws IOException {
        deletions.deleteFrom(key, sequences);
        if (deletions.isDue()) {
            writeDeletionsBefore(key);
            if (writer != null && isFull(writer)) {
                finishFile(key);
            }
        }
    }

    private void writeDeletionsBefore(byte[] key) throws IOException {
        for (Fragment deletion : deletions.takeBefore(key)) {
            (writer == null ? startFile() : writer).addDeletion(deletion);
        }
    }

    private boolean isFull(RunFileWriter current) {
        return current.sizeBytes() >= fileBytes
                || current.heapBytes() >= Math.max(heapBytes, LEAST_INDEX_KEYS * firstKeyBytes);
    }

    /** The writer for a new key and its older versions. Starts another file if the current one is full. */
    public RunFileWriter writerFor(Entry entry) throws IOException {
        RunFileWriter current = writer;
        if (current != null && !isFull(current)) {
            return current;
        }
        finishFile(entry.copyKey());
        firstKeyBytes = entry.keyLength;
        return startFile();
    }

    /** Has large values go to an output of their own, which ends with this one. Otherwise all stay with their keys. */
    public RunOutput separatingInto(ValueOutput output) {
        values = output;
        return this;
    }

    /** Adds a version to the {@link #writerFor writer of its key}. */
    void add(Entry entry, long sequence, Value value, RunFileWriter file) throws IOException {
        if (values != null && entry.kind() == EntryKind.PUT) {
            values.put(entry, sequence, value, file);
        } else {
            file.add(entry, sequence, value);
        }
    }

    /** Adds an entry with sequence number zero, for a bulk load. Gives false if its key is not after the last one. */
    public boolean tryAppend(Entry entry, Value value) throws IOException {
        if (writer != null && !writer.isAfterLast(entry)) {
            return false;
        }
        writerFor(entry).add(entry, 0, value);
        return true;
    }

    /** Ends the last file. Calling it again does nothing. */
    public void finish() throws IOException {
        writeDeletionsBefore(Keys.END);
        finishFile(Keys.END);
        if (values != null) {
            values.finish();
        }
    }

    private RunFileWriter startFile() throws IOException {
        file = files.create();
        writer = new RunFileWriter(file.file(), format, options, blocks);
        return writer;
    }

    private void finishFile(byte[] end) throws IOException {
        if (file == null || writer == null) {
            return;
        }
        writeDeletionsBefore(end);
        FileId id = writer.finish(file.number());
        finishedBytes += id.sizeBytes();
        fileBytes = Math.max(fileBytes, TreeShape.fileBytesAmong(finishedBytes));
        closeFile();
        files.finished(id);
    }

    /** Closes the files that are being written, finished or not. */
    @Override
    public void close() throws IOException {
        try (ValueOutput _ = values) {
            closeFile();
        }
    }

    private void closeFile() throws IOException {
        OutputFiles.Created open = file;
        file = null;
        writer = null;
        if (open != null) {
            open.file().close();
        }
    }
}
