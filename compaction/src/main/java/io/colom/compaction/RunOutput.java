package io.colom.compaction;

import io.colom.run.BlockPipeline;
import io.colom.run.Entry;
import io.colom.run.FileId;
import io.colom.run.Fragment;
import io.colom.run.Keys;
import io.colom.run.RunFileWriter;
import io.colom.run.RunFormat;
import io.colom.run.Value;
import io.colom.run.WriteOptions;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Cuts what a merge writes into the files of a run: only between keys, and with range deletions cut to match. */
public final class RunOutput implements Closeable {
    final RunFormat format;
    final WriteOptions options;
    private final long heapBytes;
    private final OutputFiles files;
    private final BlockPipeline blocks;
    private final Deque<Fragment> deletions = new ArrayDeque<>();
    private long fileBytes;
    private long finishedBytes;
    private OutputFiles.@Nullable Created file;
    private @Nullable RunFileWriter writer;

    /**
     * A file ends when it has {@code fileBytes}, or more in a very long run, or when its filter and index take {@code
     * heapBytes} to build.
     */
    public RunOutput(RunFormat format, WriteOptions options, long fileBytes, long heapBytes, OutputFiles files) {
        this(format, options, fileBytes, heapBytes, files, null);
    }

    /** The same, with a helper to share the encoding. */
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

    /** Takes all of the run's range deletions, in order of their starts, before its first key. */
    void addDeletions(List<Fragment> fragments) {
        deletions.addAll(fragments);
    }

    /** The writer for a new key, and for its older versions. */
    public RunFileWriter writerFor(Entry entry) throws IOException {
        RunFileWriter current = writer;
        if (current != null && current.sizeBytes() < fileBytes && current.heapBytes() < heapBytes) {
            return current;
        }
        finishFile(entry.copyKey());
        return startFile();
    }

    /** Adds an entry with no sequence number, unless its key is not after the last. */
    public boolean tryAppend(Entry entry, Value value) throws IOException {
        if (writer != null && !writer.isAfterLast(entry)) {
            return false;
        }
        writerFor(entry).add(entry, 0, value);
        return true;
    }

    /** Ends the last file. Calling it again does nothing. */
    public void finish() throws IOException {
        if (writer == null && !deletions.isEmpty()) {
            startFile();
        }
        finishFile(Keys.END);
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
        FileId id = writer.finish(file.number(), takeDeletionsBefore(end));
        finishedBytes += id.sizeBytes();
        fileBytes = Math.max(fileBytes, Shape.fileBytesAmong(finishedBytes));
        close();
        files.finished(id);
    }

    private List<Fragment> takeDeletionsBefore(byte[] end) {
        List<Fragment> taken = new ArrayList<>();
        while (!deletions.isEmpty() && Keys.compare(deletions.getFirst().start, end) < 0) {
            taken.add(deletions.removeFirst());
        }
        for (Fragment deletion : taken) {
            if (Keys.compare(deletion.end, end) > 0) {
                deletions.addFirst(deletion.within(end, Keys.END));
            }
        }
        taken.replaceAll(deletion -> deletion.within(Keys.START, end));
        return taken;
    }

    /** Closes the file in hand, finished or not. */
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
