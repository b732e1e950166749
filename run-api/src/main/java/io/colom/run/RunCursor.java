package io.colom.run;

import io.colom.records.Keys;
import io.colom.records.StoredRow;
import io.colom.run.fs.ReadableFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** A cursor over the entries of a run, file after file. */
public final class RunCursor extends EntryCursor {
    private Run run;
    private final int readAheadBytes;
    private final FileCursor cursor = new FileCursor(entry);
    private @Nullable ReadableFile source;
    private int fileIndex = -1;

    private RunCursor(Run run, int readAheadBytes) {
        this.run = run;
        this.readAheadBytes = readAheadBytes;
        cursor.findValuesIn(run.values());
    }

    /** Returns a cursor that reads the mapped files in place, through the cache. */
    public static RunCursor inPlace(Run run) {
        return new RunCursor(run, 0);
    }

    /** Returns a cursor that reads with system calls, bypasses the cache, and checks every page. Close it. */
    public static RunCursor streaming(Run run, int readAheadBytes) {
        return new RunCursor(run, Math.max(1, readAheadBytes));
    }

    /** Starts afresh on another run, and returns this cursor. */
    public RunCursor turnTo(Run next) {
        close();
        run = next;
        cursor.findValuesIn(next.values());
        return this;
    }

    /** The cursor within the current file, for callers that deal in whole blocks. */
    public FileCursor fileCursor() {
        return cursor;
    }

    @Override
    public boolean seek(byte[] bound) {
        int index = run.fileIndexFor(bound);
        if (index == run.fileCount()) {
            return false;
        }
        open(index);
        boolean fromStart = Keys.compare(bound, run.file(index).start()) <= 0;
        return (fromStart ? cursor.first() : cursor.seek(bound)) || firstAfter(index);
    }

    @Override
    public boolean seekBefore(byte[] bound) {
        int index = run.fileIndexFor(bound);
        if (index < run.fileCount() && Keys.compare(run.file(index).start(), bound) < 0) {
            open(index);
            if (cursor.seek(bound) ? cursor.previousKey() : cursor.last()) {
                return true;
            }
        }
        return lastBefore(index);
    }

    @Override
    public boolean nextKey() {
        return cursor.nextKey() || firstAfter(fileIndex);
    }

    @Override
    public boolean previousKey() {
        return cursor.previousKey() || lastBefore(fileIndex);
    }

    @Override
    public boolean olderVersion() {
        return cursor.olderVersion();
    }

    @Override
    public int valueLength() {
        return cursor.valueLength();
    }

    @Override
    public void copyValue(byte[] target, int at) {
        cursor.copyValue(target, at);
    }

    @Override
    public long separatedId() {
        return cursor.separatedId();
    }

    @Override
    public @Nullable StoredRow storedRow() {
        return cursor.storedRow();
    }

    @Override
    public int separatedBytes() {
        return cursor.separatedBytes();
    }

    @Override
    public byte[] value() {
        return cursor.value();
    }

    // A file may hold nothing but range deletions, so this method and the next loop over files.
    private boolean firstAfter(int index) {
        for (int next = index + 1; next < run.fileCount(); next++) {
            open(next);
            if (cursor.first()) {
                return true;
            }
        }
        return false;
    }

    private boolean lastBefore(int index) {
        for (int previous = index - 1; previous >= 0; previous--) {
            open(previous);
            if (cursor.last()) {
                return true;
            }
        }
        return false;
    }

    private void open(int index) {
        if (index == fileIndex) {
            return;
        }
        RunFile file = run.file(index);
        if (readAheadBytes == 0) {
            cursor.open(file);
        } else {
            close();
            try {
                source = file.openForReading();
            } catch (IOException e) {
                throw new UncheckedIOException("cannot open " + file.path() + ": " + e.getMessage(), e);
            }
            cursor.open(file, file.stream(source, readAheadBytes));
        }
        fileIndex = index;
    }

    @Override
    public void close() {
        ReadableFile open = source;
        source = null;
        fileIndex = -1;
        if (open != null) {
            closeQuietly(open);
        }
    }

    static void closeQuietly(ReadableFile file) {
        try {
            file.close();
        } catch (IOException e) {
            // The file was only read, so nothing is lost; throwing would leave a compaction's other inputs open.
            System.getLogger("io.colom").log(System.Logger.Level.DEBUG, "cannot close a run file", e);
        }
    }
}
